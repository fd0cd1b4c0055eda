package io.skymesh.scenario.nodes;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.units.Quantity;
import java.util.List;

/** Reads positions. A flat position is laid on the ellipsoid around the scenario's origin. */
public record PositionReader(FlatFrame frame) {
  static final String MAX_DISTANCE = "10000km";

  public static final ValueType<Double> ALTITUDE =
      ValueType.quantity(
          Quantity.LENGTH, (long) Track.MIN_ALT_M + "m", (long) Track.MAX_ALT_M / 1000 + "km");

  private static final ValueType<Double> OFFSET =
      ValueType.quantity(Quantity.LENGTH, "-" + MAX_DISTANCE, MAX_DISTANCE);
  private static final Key<Double> LAT =
      Key.optional("lat", ValueType.number(-90, 90), "The latitude, in degrees north.");
  private static final Key<Double> LON =
      Key.optional("lon", ValueType.number(-180, 360), "The longitude, in degrees east.");
  private static final Key<Double> X =
      Key.optional("x", OFFSET, "The distance east of the origin.");
  private static final Key<Double> Y =
      Key.optional("y", OFFSET, "The distance north of the origin.");
  private static final Key<Double> ALT =
      Key.of("alt", ALTITUDE, "0m", "The altitude above the WGS84 ellipsoid.");

  /** A position with an altitude, which {@link #point} reads. */
  public static final ValueType<Settings> POINT =
      ValueType.section(LAT, LON, X, Y, ALT).withForms(List.of(LAT, LON), List.of(X, Y));

  /** A position without an altitude, which {@link #groundPoint} reads. */
  public static final ValueType<Settings> GROUND_POINT =
      ValueType.section(LAT, LON, X, Y).withForms(List.of(LAT, LON), List.of(X, Y));

  public static final Key<PositionReader> ORIGIN =
      Key.section(
          "origin",
          ValueType.section(LAT, LON).withForms(List.of(LAT, LON)).map(PositionReader::around),
          "The point from which x and y are measured, and around which nodes are generated. The"
              + " default is latitude 39, longitude -96.");

  public GeoPoint point(Settings at) {
    return place(at, at.get(ALT));
  }

  /** Reads a {@link #POINT} that has another altitude than 0 if it gives none. */
  public GeoPoint point(Settings at, double defaultAltM) {
    return place(at, at.find(ALT).orElse(defaultAltM));
  }

  public GeoPoint groundPoint(Settings at) {
    return place(at, 0);
  }

  /** Whether a part of a scenario gives any position as x and y. */
  public static boolean hasFlatPosition(ConfigValue part) {
    if (part.isMapping()) {
      return part.entries().containsKey(X.name())
          || part.entries().values().stream().anyMatch(PositionReader::hasFlatPosition);
    }
    return part.isList() && part.items().stream().anyMatch(PositionReader::hasFlatPosition);
  }

  private GeoPoint place(Settings at, double altM) {
    if (at.has(LAT) || at.has(LON)) {
      at.forbid("a position has lat and lon, or x and y, but not both", X, Y);
      return new GeoPoint(at.get(LAT), at.get(LON), altM);
    }
    return frame.place(at.get(X), at.get(Y), altM);
  }

  private static PositionReader around(Settings origin) {
    return new PositionReader(
        origin.isEmpty() ? FlatFrame.DEFAULT : new FlatFrame(origin.get(LAT), origin.get(LON)));
  }
}
