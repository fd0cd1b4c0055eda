package io.skymesh.core.geo;

import io.skymesh.core.DropReason;
import org.jspecify.annotations.Nullable;

/**
 * How far a radio carries.
 *
 * @param earthRadiusFactor scales the earth's radius for refraction; 0 switches the horizon off
 */
public record Reach(double rangeM, double earthRadiusFactor) {
  public static final double STANDARD_REFRACTION = 4.0 / 3;

  /** An antenna is at least this high, so that nodes at or below altitude 0 see their vicinity. */
  private static final double MIN_HEIGHT_M = 1;

  private static final double LIGHT_M_PER_NS = 0.299792458;

  /** The time that light takes, rounded up so that nothing arrives early. */
  public static long flightNs(double distanceM) {
    return (long) Math.ceil(distanceM / LIGHT_M_PER_NS);
  }

  /** The greatest distance at which two heights see each other over a smooth earth. */
  public double horizonM(double altAM, double altBM) {
    return earthRadiusFactor == 0 ? Double.POSITIVE_INFINITY : tangentM(altAM) + tangentM(altBM);
  }

  private double tangentM(double altM) {
    double heightM = Math.max(altM, MIN_HEIGHT_M);
    return Math.sqrt(heightM * (2 * earthRadiusFactor * Sphere.RADIUS_M + heightM));
  }

  /** The reason why a signal cannot travel between two positions, or null if it can. */
  public @Nullable DropReason obstacle(Fix a, Fix b) {
    double distanceM = a.distanceM(b);
    if (distanceM > rangeM) {
      return DropReason.OUT_OF_RANGE;
    }
    return distanceM > horizonM(a.altM(), b.altM()) ? DropReason.BELOW_HORIZON : null;
  }
}
