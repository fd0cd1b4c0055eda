package io.skymesh.api.propagation;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.Settings;
import io.skymesh.core.BadInputException;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.scenario.LinkBudget;
import io.skymesh.core.time.Nanos;
import java.util.function.Supplier;

/**
 * Internal: adds up a radio's link budget with the propagation model and the antenna that the
 * budget names. The scenario loader and the channel both use this class, so they agree on the
 * range. It checks each answer of a plug-in, and throws {@link RunFailedException} for one that
 * makes no sense.
 */
public final class LinkBudgetCalculator {
  /** Rounding must not decide whether a node at the very edge of the range hears. */
  private static final double ROUNDING_DB = 1e-9;

  /** How far the power that gives a node its own range may be from the radio's power. */
  private static final double MAX_POWER_CHANGE_DB = 500;

  private static final double SEARCH_STEP_DB = 3;
  private static final int BISECTION_STEPS = 64;

  private final LinkBudget budget;
  private final String modelName;
  private final String antennaName;
  private final PathLoss pathLoss;
  private final AntennaPattern pattern;
  private final double maxGainDb;
  private final boolean uniform;
  private final boolean builtIn;

  /** Sets up the two plug-ins that the budget names. */
  public LinkBudgetCalculator(LinkBudget budget) {
    this(
        budget,
        Plugins.of(PropagationLossModel.class).get(budget.model().name()),
        Plugins.of(PropagationLossModel.class).settings(budget.model()),
        Plugins.of(AntennaModel.class).get(budget.antenna().name()),
        Plugins.of(AntennaModel.class).settings(budget.antenna()));
  }

  /** Sets up the given plug-ins. An error about a setting then names the setting's own line. */
  public LinkBudgetCalculator(
      LinkBudget budget,
      PropagationLossModel model,
      Settings modelSettings,
      AntennaModel antenna,
      Settings antennaSettings) {
    this.budget = budget;
    builtIn = Plugins.isBuiltIn(model) && Plugins.isBuiltIn(antenna);
    modelName = "the propagation model " + Text.quote(model.name());
    antennaName = "the antenna " + Text.quote(antenna.name());
    pathLoss =
        call(
            modelName,
            () ->
                PluginErrors.requireResult(
                    model.newPathLoss(budget.frequencyHz(), modelSettings), "newPathLoss"));
    pattern =
        call(
            antennaName,
            () ->
                PluginErrors.requireResult(
                    antenna.newPattern(budget.frequencyHz(), antennaSettings), "newPattern"));
    maxGainDb = call(antennaName, pattern::maxGainDb);
    uniform = call(antennaName, pattern::isUniform);
    if (!Double.isFinite(maxGainDb)) {
      throw new RunFailedException(antennaName + " gave a highest gain of " + maxGainDb + " dB");
    }
  }

  /** The distance beyond which nobody hears a sender of the given power. */
  public double maxRangeM(double powerDbm) {
    double lossDb = powerDbm + 2 * maxGainDb - budget.lossDb() - budget.thresholdDbm();
    double rangeM = call(modelName, () -> pathLoss.maxRangeM(lossDb));
    if (!(rangeM >= 0)) {
      throw new RunFailedException(
          Text.format("%s gave a range of %s m for a loss of %.1f dB", modelName, rangeM, lossDb));
    }
    return rangeM;
  }

  /**
   * The power at which {@link #maxRangeM} is the given range, for a node with a range of its own.
   */
  public double powerForRangeDbm(double rangeM) {
    // The search widens step by step, so that the model is not asked about absurd losses.
    double lowDbm = budget.powerDbm();
    double highDbm = budget.powerDbm();
    while (maxRangeM(lowDbm) >= rangeM && budget.powerDbm() - lowDbm < MAX_POWER_CHANGE_DB) {
      lowDbm -= SEARCH_STEP_DB;
    }
    while (maxRangeM(highDbm) < rangeM && highDbm - budget.powerDbm() < MAX_POWER_CHANGE_DB) {
      highDbm += SEARCH_STEP_DB;
    }
    boolean bracketed = maxRangeM(lowDbm) < rangeM;
    for (int step = 0; step < BISECTION_STEPS; step++) {
      double middleDbm = (lowDbm + highDbm) / 2;
      if (maxRangeM(middleDbm) < rangeM) {
        lowDbm = middleDbm;
      } else {
        highDbm = middleDbm;
      }
    }
    if (!bracketed || Math.abs(maxRangeM(highDbm) - rangeM) > 1e-9 * rangeM) {
      throw new RunFailedException(
          Text.format("under %s, no power gives a range of %.1f m", modelName, rangeM));
    }
    return highDbm;
  }

  /** Whether the antenna's gain depends on the direction, so that {@link #gainDb} must be asked. */
  public boolean needsDirection() {
    return !uniform;
  }

  /** Whether both the propagation model and the antenna are Skymesh's own. */
  public boolean isBuiltIn() {
    return builtIn;
  }

  public double maxGainDb() {
    return maxGainDb;
  }

  /** The antenna's gain in a direction of the airframe's axes. */
  public double gainDb(Attitude.Look direction) {
    double gainDb;
    try {
      gainDb = pattern.gainDb(direction);
    } catch (RuntimeException e) {
      throw failure(antennaName, e);
    }
    if (!(gainDb <= maxGainDb + ROUNDING_DB)) {
      throw new RunFailedException(
          Text.format(
              "%s gave a gain of %s dB at azimuth %.1f, elevation %.1f, but its highest gain is %s"
                  + " dB",
              antennaName, gainDb, direction.azimuthDeg(), direction.elevationDeg(), maxGainDb));
    }
    return gainDb;
  }

  /**
   * The strength of a signal at its receiver.
   *
   * @param rangeM the {@link #maxRangeM} of this power
   * @param gainsDb the sum of both antennas' gains
   */
  public double signalDbm(double powerDbm, double rangeM, double gainsDb, SignalPath path) {
    double lossDb = pathLossDb(path);
    if (!(lossDb > Double.NEGATIVE_INFINITY)) {
      throw new RunFailedException(describe(lossDb, path));
    }
    double signalDbm = powerDbm + gainsDb - budget.lossDb() - lossDb;
    if (signalDbm > budget.thresholdDbm() + 1_000 * ROUNDING_DB && path.distanceM() > rangeM) {
      throw new RunFailedException(
          describe(lossDb, path)
              + Text.format(
                  ", so the signal is heard beyond the model's maxRangeM of %.1f m", rangeM));
    }
    return signalDbm;
  }

  /** The loss that the propagation model gives for a path. */
  public double pathLossDb(SignalPath path) {
    try {
      return pathLoss.lossDb(path);
    } catch (RuntimeException e) {
      throw failure(modelName, e);
    }
  }

  /** Whether a signal is strong enough to be heard. */
  public boolean isAudible(double signalDbm) {
    return signalDbm >= budget.thresholdDbm() - ROUNDING_DB;
  }

  private String describe(double lossDb, SignalPath path) {
    return Text.format(
        "%s gave a loss of %.1f dB from %s to %s, %.1f m apart at %.3f s",
        modelName,
        lossDb,
        path.senderId(),
        path.receiverId(),
        path.distanceM(),
        Nanos.toSeconds(path.timeNs()));
  }

  private static <T> T call(String plugin, Supplier<T> method) {
    try {
      return method.get();
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw failure(plugin, e);
    }
  }

  private static RunFailedException failure(String plugin, RuntimeException cause) {
    return new RunFailedException(plugin + " failed: " + PluginErrors.describe(cause));
  }
}
