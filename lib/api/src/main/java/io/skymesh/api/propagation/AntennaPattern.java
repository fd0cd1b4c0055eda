package io.skymesh.api.propagation;

import io.skymesh.core.geo.Attitude;

/** The gain of an antenna that is fixed to the airframe, and so turns, climbs and banks with it. */
public interface AntennaPattern {
  /**
   * The gain in dBi towards the other end of a path, or negative infinity in a null of the pattern.
   *
   * @param direction in the airframe's axes
   */
  double gainDb(Attitude.Look direction);

  /** The highest gain in any direction. A run fails if {@link #gainDb} exceeds it. */
  double maxGainDb();

  /**
   * Whether the gain is {@link #maxGainDb} in every direction. Skymesh then saves the work of
   * finding each airframe's attitude.
   */
  default boolean isUniform() {
    return false;
  }
}
