package io.skymesh.controller.scenario;

import io.skymesh.controller.tracks.FlatFrame;
import io.skymesh.controller.tracks.Track;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.units.Quantity;

/** Reads positions, which may be flat ones around the scenario's {@code origin}. */
record Places(FlatFrame frame) {
  static final String FARTHEST = "10000km";

  static Places around(Value origin) {
    return new Places(
        origin.allow("lat", "lon").entries().isEmpty()
            ? FlatFrame.DEFAULT
            : new FlatFrame(
                origin.get("lat").number(-90, 90), origin.get("lon").number(-180, 360)));
  }

  GeoPoint point(Value at) {
    at.allow("lat", "lon", "x", "y", "alt");
    double altM = altitude(at.get("alt", "0m"));
    if (at.has("lat") || at.has("lon")) {
      at.forbid("a position has lat and lon, or x and y, but not both", "x", "y");
      return new GeoPoint(at.get("lat").number(-90, 90), at.get("lon").number(-180, 360), altM);
    }
    return frame.place(flat(at.get("x")), flat(at.get("y")), altM);
  }

  static double altitude(Value alt) {
    return alt.quantity(
        Quantity.LENGTH, (long) Track.LOWEST_M + "m", (long) Track.HIGHEST_M / 1000 + "km");
  }

  private static double flat(Value coordinate) {
    return coordinate.quantity(Quantity.LENGTH, "-" + FARTHEST, FARTHEST);
  }
}
