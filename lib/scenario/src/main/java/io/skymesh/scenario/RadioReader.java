package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;
import io.skymesh.core.geo.FieldOfRegard;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.scenario.OmniSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.units.Quantity;
import java.util.List;

/** Reads {@code radios}. */
final class RadioReader {

  private static final int MAX_RADIOS = 16;

  private RadioReader() {}

  static List<RadioSpec> read(ConfigValue radios, RadioDefaults routing) {
    if (radios.entries().isEmpty() || radios.entries().size() > MAX_RADIOS) {
      throw radios.fault("expected 1 to " + MAX_RADIOS + " radios");
    }
    return radios.entries().entrySet().stream()
        .map(entry -> radio(entry.getKey(), entry.getValue(), routing))
        .toList();
  }

  /** The place in the list of the radio that a value names. */
  static int find(List<RadioSpec> radios, ConfigValue name) {
    List<String> names = radios.stream().map(RadioSpec::name).toList();
    return names.indexOf(name.oneOf("radio", names));
  }

  private static RadioSpec radio(String name, ConfigValue radio, RadioDefaults routing) {
    if (!name.matches("[\\w-]{1,32}")) {
      throw radio.fault("a radio's name has 1 to 32 letters, digits, '-' and '_'");
    }
    radio.allow(
        "kind",
        "range",
        "rate",
        "ber",
        "queue",
        "horizon",
        "terminals",
        "slewRate",
        "acquisition",
        "fieldOfRegard",
        "mac",
        "csma",
        "tdma",
        "queueing",
        "overhear",
        "budget");
    // Were `kind` optional, a misspelt name in --set would quietly add a radio that nothing uses.
    if (!radio.has("kind")) {
      throw radio.fault(
          "a radio needs 'kind: omni' or 'kind: directional'; is the radio's name misspelt?");
    }
    boolean omni = radio.get("kind").oneOf("kind", List.of("omni", "directional")).equals("omni");
    if (omni) {
      radio.forbid(
          "is for a directional radio, and this one is omni",
          "terminals",
          "slewRate",
          "acquisition",
          "fieldOfRegard");
    } else {
      radio.forbid(
          "is for an omni radio, and this one is directional",
          "mac",
          "csma",
          "tdma",
          "queueing",
          "overhear",
          "budget");
    }
    OmniSpec sharing = omni ? OmniReader.read(radio, routing) : OmniSpec.PLAIN;
    double rangeM =
        radio.has("budget")
            ? OmniReader.rangeM(radio.get("budget"))
            : radio
                .get("range", omni ? "288km" : "200km")
                .quantity(Quantity.LENGTH, "1m", "100000km");
    return new RadioSpec(
        name,
        new Reach(rangeM, earthRadiusFactor(radio.get("horizon", "on"))),
        radio.get("rate", omni ? "1Mbps" : "10Gbps").quantity(Quantity.RATE, "1bps", "10000Gbps"),
        radio.get("ber", "0").number(0, 1),
        (int) radio.get("queue", "100").integer(0, 100_000),
        omni ? null : steering(radio),
        sharing);
  }

  private static double earthRadiusFactor(ConfigValue horizon) {
    return switch (horizon.text()) {
      case "on", "true" -> Reach.STANDARD_REFRACTION;
      case "off", "false" -> 0;
      default -> {
        if (!Quantity.NUMBER.matcher(horizon.text()).matches() || horizon.number(0, 100) == 0) {
          throw horizon.fault(
              "expected on, off, or an earth-radius factor above 0, but found "
                  + Text.quote(horizon.text()));
        }
        yield horizon.number(0, 100);
      }
    };
  }

  private static RadioSpec.Steering steering(ConfigValue radio) {
    return new RadioSpec.Steering(
        (int) radio.get("terminals", "3").integer(1, RadioSpec.MAX_TERMINALS),
        radio.has("slewRate")
            ? radio.get("slewRate").quantity(Quantity.TURN_RATE, "0.01deg/s", "1000000deg/s")
            : Double.POSITIVE_INFINITY,
        radio.get("acquisition", "0s").timeNs("0s", "1h"),
        radio.has("fieldOfRegard") ? fieldOfRegard(radio.get("fieldOfRegard")) : null);
  }

  private static FieldOfRegard fieldOfRegard(ConfigValue field) {
    field.allow("azimuth", "elevation");
    double[] azimuth =
        field.has("azimuth") ? angles(field.get("azimuth"), "360deg") : new double[] {0, 360};
    double[] elevation =
        field.has("elevation") ? angles(field.get("elevation"), "90deg") : new double[] {-90, 90};
    if (elevation[0] > elevation[1]) {
      throw field.get("elevation").fault("the lower limit comes first");
    }
    double spanDeg = azimuth[1] - azimuth[0];
    if (spanDeg > 360 || spanDeg <= -360) {
      throw field
          .get("azimuth")
          .fault("the limits are a full turn or more apart; all round is [0deg, 360deg]");
    }
    return new FieldOfRegard(
        azimuth[0], spanDeg < 0 ? spanDeg + 360 : spanDeg, elevation[0], elevation[1]);
  }

  private static double[] angles(ConfigValue pair, String most) {
    if (pair.items().size() != 2) {
      throw pair.fault("expected two angles, such as [-60deg, 60deg]");
    }
    double[] degrees =
        pair.items().stream()
            .mapToDouble(angle -> angle.quantity(Quantity.ANGLE, "-" + most, most))
            .toArray();
    if (degrees[0] == degrees[1]) {
      throw pair.fault("the two limits are the same, so no direction is inside");
    }
    return degrees;
  }
}
