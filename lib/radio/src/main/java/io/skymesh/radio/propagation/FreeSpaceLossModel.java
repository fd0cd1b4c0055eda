package io.skymesh.radio.propagation;

import io.skymesh.api.config.Settings;
import io.skymesh.api.propagation.PathLoss;
import io.skymesh.api.propagation.PropagationLossModel;
import io.skymesh.api.propagation.SignalPath;

/** The Friis equation: the loss is 20 log10(4 pi d / wavelength). */
public final class FreeSpaceLossModel implements PropagationLossModel {
  private static final double LIGHT_M_PER_S = 299_792_458;

  /** Shorter distances count as this one, so that two nodes at one point have a finite signal. */
  private static final double MIN_DISTANCE_M = 1;

  @Override
  public String name() {
    return "free-space";
  }

  @Override
  public PathLoss newPathLoss(double frequencyHz, Settings settings) {
    double losslessM = LIGHT_M_PER_S / frequencyHz / (4 * Math.PI);
    return new PathLoss() {
      @Override
      public double lossDb(SignalPath path) {
        return 20 * StrictMath.log10(Math.max(path.distanceM(), MIN_DISTANCE_M) / losslessM);
      }

      @Override
      public double maxRangeM(double lossDb) {
        return losslessM * StrictMath.pow(10, lossDb / 20);
      }
    };
  }
}
