package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;
import io.skymesh.core.scenario.LinkBudget;
import io.skymesh.core.scenario.OmniSpec;
import io.skymesh.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;

/** Reads the keys that only an omni radio has. */
final class OmniReader {
  private static final int MAX_POINTS = 1_000;

  private OmniReader() {}

  /**
   * The sections of the other MACs are checked and left unused, so that {@code --set} can switch.
   */
  static OmniSpec read(ConfigValue radio, RadioDefaults routing) {
    String mac = radio.get("mac", "ideal").oneOf("mac", List.of("ideal", "csma", "tdma"));
    OmniSpec.Csma csma = csma(radio.section("csma"));
    OmniSpec.Tdma tdma = tdma(radio.section("tdma"));
    String queueing =
        radio
            .get("queueing", mac.equals("ideal") && !routing.usesPriorities() ? "fifo" : "priority")
            .oneOf("queueing", List.of("fifo", "priority"));
    return new OmniSpec(
        mac.equals("csma") ? csma : null,
        mac.equals("tdma") ? tdma : null,
        queueing.equals("priority"),
        radio.get("overhear", Boolean.toString(routing.overhears())).flag(),
        radio.has("budget") ? budget(radio) : null);
  }

  /** Where the signal of a radio's link budget has fallen to its threshold. */
  static double rangeM(ConfigValue budget) {
    double lossDb =
        power(budget.get("power"))
            + 2 * gain(budget.get("gain", "0dB"))
            - gain(budget.get("loss", "0dB"))
            - power(budget.get("threshold"));
    double rangeM =
        LinkBudget.rangeM(
            lossDb, budget.get("frequency").quantity(Quantity.FREQUENCY, "1kHz", "1000GHz"));
    if (rangeM < 1 || rangeM > 1e8) {
      throw budget.fault(
          Text.format("gives a range of %.3g m, which is not between 1m and 100000km", rangeM));
    }
    return rangeM;
  }

  private static OmniSpec.Csma csma(ConfigValue csma) {
    csma.allow("slot", "sifs", "preamble", "cwMin", "cwMax", "retries");
    int cwMin = (int) csma.get("cwMin", "15").integer(1, 0xffff);
    return new OmniSpec.Csma(
        csma.has("slot") ? csma.get("slot").timeNs("1us", "10s") : OmniSpec.AUTO,
        csma.get("sifs", "10us").timeNs("1us", "1s"),
        csma.get("preamble", "20us").timeNs("0s", "1s"),
        cwMin,
        (int) csma.get("cwMax", Integer.toString(Math.max(cwMin, 1023))).integer(cwMin, 0xffff),
        (int) csma.get("retries", "6").integer(0, 255));
  }

  private static OmniSpec.Tdma tdma(ConfigValue tdma) {
    tdma.allow("slot", "guard");
    return new OmniSpec.Tdma(
        tdma.has("slot") ? tdma.get("slot").timeNs("1us", "60s") : OmniSpec.AUTO,
        tdma.has("guard") ? tdma.get("guard").timeNs("0s", "60s") : OmniSpec.AUTO);
  }

  private static LinkBudget budget(ConfigValue radio) {
    radio.forbid("follows from 'budget', so leave one of them out", "range", "ber");
    ConfigValue budget =
        radio
            .get("budget")
            .allow("power", "frequency", "threshold", "gain", "loss", "noise", "curve");
    if (!budget.has("noise")) {
      budget.forbid("needs 'noise', to give an SNR", "curve");
    }
    return new LinkBudget(
        power(budget.get("threshold")),
        budget.has("noise") ? power(budget.get("noise")) : Double.NEGATIVE_INFINITY,
        budget.has("curve") ? curve(budget.get("curve")) : List.of());
  }

  private static List<LinkBudget.Point> curve(ConfigValue curve) {
    if (curve.items().size() < 2 || curve.items().size() > MAX_POINTS) {
      throw curve.fault(
          Text.format("expected 2 to %,d points, such as {snr: 5dB, ber: 1e-3}", MAX_POINTS));
    }
    List<LinkBudget.Point> points = new ArrayList<>();
    for (ConfigValue point : curve.items()) {
      double snrDb = gain(point.allow("snr", "ber").get("snr"));
      double ber = point.get("ber").number(0, 1);
      if (ber == 0) {
        throw point
            .get("ber")
            .fault("must be above 0, as the curve is drawn through its logarithm");
      }
      if (!points.isEmpty() && snrDb <= points.getLast().snrDb()) {
        throw point.get("snr").fault("is not above that of the point before");
      }
      points.add(new LinkBudget.Point(snrDb, ber));
    }
    return points;
  }

  private static double power(ConfigValue value) {
    return value.quantity(Quantity.POWER, "-250dBm", "120dBm");
  }

  private static double gain(ConfigValue value) {
    return value.quantity(Quantity.GAIN, "-200dB", "200dB");
  }
}
