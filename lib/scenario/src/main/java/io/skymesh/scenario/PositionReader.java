package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.units.Quantity;

/** Reads positions, which may be flat ones around the scenario's {@code origin}. */
record PositionReader(FlatFrame frame) {
  static final String MAX_DISTANCE = "10000km";

  static PositionReader around(ConfigValue origin) {
    return new PositionReader(
        origin.allow("lat", "lon").entries().isEmpty()
            ? FlatFrame.DEFAULT
            : new FlatFrame(
                origin.get("lat").number(-90, 90), origin.get("lon").number(-180, 360)));
  }

  GeoPoint point(ConfigValue at) {
    at.allow("lat", "lon", "x", "y", "alt");
    double altM = altitude(at.get("alt", "0m"));
    if (at.has("lat") || at.has("lon")) {
      at.forbid("a position has lat and lon, or x and y, but not both", "x", "y");
      return new GeoPoint(at.get("lat").number(-90, 90), at.get("lon").number(-180, 360), altM);
    }
    return frame.place(flat(at.get("x")), flat(at.get("y")), altM);
  }

  static double altitude(ConfigValue alt) {
    return alt.quantity(
        Quantity.LENGTH, (long) Track.MIN_ALT_M + "m", (long) Track.MAX_ALT_M / 1000 + "km");
  }

  private static double flat(ConfigValue coordinate) {
    return coordinate.quantity(Quantity.LENGTH, "-" + MAX_DISTANCE, MAX_DISTANCE);
  }
}
