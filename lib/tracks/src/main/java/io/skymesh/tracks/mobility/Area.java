package io.skymesh.tracks.mobility;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.units.Quantity;
import java.util.Random;

/** A rectangle around the origin of a flat frame. */
record Area(double widthM, double heightM) {
  private static final ValueType<Double> SIDE =
      ValueType.quantity(Quantity.LENGTH, "0m", "10000km");
  private static final Key<Double> WIDTH =
      Key.required("width", SIDE, "The size from west to east.");
  private static final Key<Double> HEIGHT =
      Key.required("height", SIDE, "The size from south to north.");

  static final ValueType<Area> TYPE =
      ValueType.section(WIDTH, HEIGHT).map(area -> new Area(area.get(WIDTH), area.get(HEIGHT)));

  /** A uniformly random point of the area, at a uniformly random altitude. */
  Vec3 draw(Range altM, Random random) {
    return new Vec3(
        (random.nextDouble() - 0.5) * widthM,
        (random.nextDouble() - 0.5) * heightM,
        altM.draw(random));
  }
}
