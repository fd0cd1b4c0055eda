package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Reads {@code network}, and checks it against the radios. */
final class NetworkReader {

  private final List<RadioSpec> radios;
  private final Catalog catalog;
  private final List<String> warnings;

  NetworkReader(List<RadioSpec> radios, Catalog catalog, List<String> warnings) {
    this.radios = radios;
    this.catalog = catalog;
    this.warnings = warnings;
  }

  NetworkSpec read(ConfigValue network) {
    network.allow(
        "routing",
        "radio",
        "topology",
        "location",
        "staleness",
        "hopLimit",
        "mtu",
        "resequence",
        "backbone",
        "options");
    boolean external = network.get("routing", "").text().equals(NetworkSpec.EXTERNAL);
    int index =
        external && !network.has("radio")
            ? IntStream.range(0, radios.size())
                .filter(i -> radios.get(i).steering() == null)
                .findFirst()
                .orElse(0)
            : choose(
                network,
                "radio",
                radio -> radios.size() == 1 || radio.steering() != null,
                "the radio that carries data");
    RadioSpec radio = radios.get(index);
    boolean omni = radio.steering() == null;
    ConfigValue routing = network.get("routing", omni ? "direct" : "tag");
    Set<String> names = new TreeSet<>(catalog.routing().keySet());
    names.add(NetworkSpec.EXTERNAL);
    if (external) {
      checkExternal(network, radio);
    } else {
      checkKind(routing, catalog.traitsOf(routing.oneOf("routing protocol", names)), radio);
    }
    if (omni) {
      network.forbid("is for a directional radio, and '" + radio.name() + "' is omni", "topology");
    }
    NetworkSpec.Location location =
        network.get("location", "oracle").oneOf("location", NetworkSpec.Location.class);
    if (location == NetworkSpec.Location.LEARNED) {
      network.forbid("is the age of the oracle's answers, and location is 'learned'", "staleness");
    }
    return new NetworkSpec(
        routing.text(),
        index,
        omni ? null : topology(network.section("topology"), radio),
        location,
        network.get("staleness", "0s").timeNs("0s", "1h"),
        (int) network.get("hopLimit", "1024").integer(1, 0xffff),
        network.get("mtu", "1500B").bytes("576B", "9000B"),
        network.get("resequence", "0s").timeNs("0s", "1s"),
        backbone(network, routing.text(), index),
        OptionReader.read(network.section("options"), catalog, routing.text()));
  }

  private static void checkKind(ConfigValue routing, Catalog.Routing traits, RadioSpec radio) {
    boolean omni = radio.steering() == null;
    if (omni ? traits.needsDirectional() : traits.needsOmni()) {
      throw routing.fault(
          routing.text()
              + " needs "
              + (omni ? "a directional" : "an omni")
              + " radio, and '"
              + radio.name()
              + "' is "
              + (omni ? "omni" : "directional"));
    }
  }

  /**
   * A protocol that has no use for it leaves it idle, so that one scenario can compare both kinds.
   */
  private int backbone(ConfigValue network, String routing, int dataRadio) {
    if (!network.has("backbone")) {
      return NetworkSpec.NO_BACKBONE;
    }
    int index = RadioReader.find(radios, network.get("backbone"));
    if (index == dataRadio || radios.get(index).steering() != null) {
      throw network
          .get("backbone")
          .fault("expected an omni radio other than the one that carries data");
    }
    return catalog.traitsOf(routing).usesBackbone() ? index : NetworkSpec.NO_BACKBONE;
  }

  private static void checkExternal(ConfigValue network, RadioSpec radio) {
    if (radio.steering() != null) {
      throw network
          .get("routing")
          .fault("external needs an omni radio, and '" + radio.name() + "' is directional");
    }
    network.forbid(
        "is for Skymesh's own routing, and routing is 'external'",
        "location",
        "staleness",
        "hopLimit",
        "resequence");
  }

  private NetworkSpec.Topology topology(ConfigValue topology, RadioSpec link) {
    topology.allow("algorithm", "positions", "interval", "predict", "avoidWeather");
    int index =
        choose(
            topology,
            "positions",
            radio -> radio.steering() == null,
            "the omni radio that carries position reports");
    RadioSpec positions = radios.get(index);
    ConfigValue where = topology.get("positions", positions.name());
    if (positions.steering() != null) {
      throw where.fault(
          "position reports need an omni radio, and '" + positions.name() + "' is directional");
    }
    long intervalNs = topology.get("interval", "1s").timeNs("100ms", "60s");
    shortcomings(positions, link, intervalNs)
        .forEach(fault -> warnings.add(where.describe("'" + positions.name() + "' " + fault)));
    return new NetworkSpec.Topology(
        topology.get("algorithm", "dc-gg").oneOf("topology algorithm", catalog.topology()),
        index,
        intervalNs,
        topology.get("predict", "0s").timeNs("0s", "5min"),
        topology.get("avoidWeather", "true").flag());
  }

  /** Nodes point only at those whose reports they hear in time. */
  private List<String> shortcomings(RadioSpec positions, RadioSpec link, long intervalNs) {
    List<String> faults = new ArrayList<>();
    if (positions.reach().rangeM() < link.reach().rangeM()) {
      faults.add("has less range than '" + link.name() + "', so the longest links cannot form");
    }
    if (positions.reach().horizonM(0, 0) < link.reach().horizonM(0, 0)) {
      faults.add("has a nearer horizon than '" + link.name() + "', so links beyond it cannot form");
    }
    if (8 * catalog.positionReportBytes() / positions.rateBps()
        > Nanos.toSeconds(intervalNs) / 10) {
      faults.add(
          "is too slow to send a position report in a tenth of the interval, so nodes will plan"
              + " from old ones");
    }
    return faults;
  }

  /** The radio that a key names, or else the only one that suits. */
  private int choose(ConfigValue section, String key, Predicate<RadioSpec> suits, String purpose) {
    if (section.has(key)) {
      return RadioReader.find(radios, section.get(key));
    }
    List<RadioSpec> suitable = radios.stream().filter(suits).toList();
    if (suitable.size() != 1) {
      throw section.fault("the key '" + key + "' is missing: it names " + purpose);
    }
    return radios.indexOf(suitable.getFirst());
  }
}
