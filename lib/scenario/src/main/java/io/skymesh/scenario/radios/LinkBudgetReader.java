package io.skymesh.scenario.radios;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.propagation.AntennaModel;
import io.skymesh.api.propagation.LinkBudgetCalculator;
import io.skymesh.api.propagation.PropagationLossModel;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.scenario.LinkBudget;
import io.skymesh.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;

/**
 * Declares and reads a radio's {@code budget}, with the keys of propagation models and antennas.
 */
final class LinkBudgetReader {
  private static final int MAX_POINTS = 1_000;
  private static final ValueType<Double> DBM =
      ValueType.quantity(Quantity.POWER, "-250dBm", "120dBm");
  private static final ValueType<Double> DB = ValueType.quantity(Quantity.GAIN, "-200dB", "200dB");

  private static final Key<Double> POWER = Key.required("power", DBM, "The transmitter's power.");
  private static final Key<Double> FREQUENCY =
      Key.required(
          "frequency",
          ValueType.quantity(Quantity.FREQUENCY, "1kHz", "1000GHz"),
          "The carrier frequency.");
  private static final Key<Double> THRESHOLD =
      Key.required("threshold", DBM, "The weakest signal that a receiver can use.");
  private static final Key<Double> LOSS =
      Key.of("loss", DB, "0dB", "Any further loss. It counts once, for the whole path.");
  private static final Key<Double> NOISE =
      Key.optional("noise", DBM, "The noise at the receiver. Without it there are no bit errors.");
  private static final Key<Double> SNR = Key.required("snr", DB, "The signal-to-noise ratio.");
  private static final Key<Double> BER =
      Key.required("ber", ValueType.number(0, 1), "The bit error rate at that ratio.");
  private static final Key<List<Settings>> CURVE =
      Key.optional(
          "curve",
          ValueType.list(ValueType.section(SNR, BER))
              .withSchema("minItems", 2)
              .withSchema("maxItems", MAX_POINTS),
          "The bit error rate for each signal-to-noise ratio. The default is the formula for"
              + " BPSK.");

  private final Plugins<PropagationLossModel> models = Plugins.of(PropagationLossModel.class);
  private final Plugins<AntennaModel> antennas = Plugins.of(AntennaModel.class);
  private final Key<PropagationLossModel> modelKey =
      Key.of("model", models.byName("propagation model"), "free-space", "The model of path loss.");
  private final Key<AntennaModel> antennaKey =
      Key.of(
          "antenna",
          antennas.byName("antenna"),
          "isotropic",
          "The antenna of every node that has this radio.");

  /** A budget, and the distance beyond which its signal is always below the threshold. */
  record Result(LinkBudget budget, double rangeM) {}

  ValueType<Result> type() {
    List<Key<?>> own =
        List.of(POWER, FREQUENCY, THRESHOLD, LOSS, NOISE, CURVE, modelKey, antennaKey);
    List<String> reserved = own.stream().map(Key::name).toList();
    return ValueType.section(
            own,
            models.reserve(reserved).keysBeside(modelKey),
            antennas.reserve(reserved).keysBeside(antennaKey))
        .map(this::read);
  }

  private Result read(Settings section) {
    if (!section.has(NOISE)) {
      section.forbid("needs 'noise', to give an SNR", CURVE);
    }
    Settings modelSettings =
        models.settingsBeside(modelKey, section, List.of(section.get(antennaKey)));
    Settings antennaSettings =
        antennas.settingsBeside(antennaKey, section, List.of(section.get(modelKey)));
    LinkBudget budget =
        new LinkBudget(
            section.get(POWER),
            section.get(FREQUENCY),
            section.get(THRESHOLD),
            section.get(LOSS),
            modelSettings.toSpec(section.get(modelKey).name()),
            antennaSettings.toSpec(section.get(antennaKey).name()),
            section.find(NOISE).orElse(Double.NEGATIVE_INFINITY),
            section.has(CURVE) ? curve(section) : List.of());
    double rangeM;
    try {
      rangeM =
          new LinkBudgetCalculator(
                  budget,
                  section.get(modelKey),
                  modelSettings,
                  section.get(antennaKey),
                  antennaSettings)
              .maxRangeM(budget.powerDbm());
    } catch (RunFailedException e) {
      throw section.fault(RunFailedException.describe(e));
    }
    if (rangeM < 1 || rangeM > 1e8) {
      throw section.fault(
          Text.format("gives a range of %.3g m, which is not between 1m and 100000km", rangeM));
    }
    return new Result(budget, rangeM);
  }

  private static List<LinkBudget.Point> curve(Settings section) {
    int count = section.value(CURVE).items().size();
    if (count < 2 || count > MAX_POINTS) {
      throw section.fault(
          CURVE,
          Text.format("expected 2 to %,d points, such as {snr: 5dB, ber: 1e-3}", MAX_POINTS));
    }
    List<LinkBudget.Point> points = new ArrayList<>();
    for (Settings point : section.get(CURVE)) {
      double snrDb = point.get(SNR);
      double ber = point.get(BER);
      if (ber == 0) {
        throw point.fault(BER, "must be above 0, as the curve is drawn through its logarithm");
      }
      if (!points.isEmpty() && snrDb <= points.getLast().snrDb()) {
        throw point.fault(SNR, "is not above that of the point before");
      }
      points.add(new LinkBudget.Point(snrDb, ber));
    }
    return points;
  }
}
