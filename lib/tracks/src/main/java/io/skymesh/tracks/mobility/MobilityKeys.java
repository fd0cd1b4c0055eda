package io.skymesh.tracks.mobility;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.units.Quantity;

/** The keys that several of the built-in mobility models take. */
final class MobilityKeys {
  private static final ValueType<Double> ALTITUDE_TYPE =
      ValueType.quantity(
          Quantity.LENGTH, (long) Track.MIN_ALT_M + "m", (long) Track.MAX_ALT_M / 1000 + "km");
  private static final ValueType<Double> SPEED_TYPE =
      ValueType.quantity(Quantity.SPEED, "0.01m/s", "10000m/s");
  private static final String DEFAULT_ALT = "10km";

  static final Key<Area> AREA =
      Key.required("area", Area.TYPE, "The rectangle around the centre in which the nodes stay.");
  static final Key<Double> ALT = Key.of("alt", ALTITUDE_TYPE, DEFAULT_ALT, "The altitude.");
  static final Key<Range> ALT_RANGE =
      Key.of(
          "alt",
          Range.of(ALTITUDE_TYPE),
          DEFAULT_ALT,
          "The altitude, or a list of the lowest and the highest one.");
  static final Key<Double> SPEED = Key.required("speed", SPEED_TYPE, "The speed of flight.");
  static final Key<Range> SPEED_RANGE =
      Key.required(
          "speed",
          Range.of(SPEED_TYPE),
          "The speed of flight, or a list of the lowest and the highest one.");

  private MobilityKeys() {}
}
