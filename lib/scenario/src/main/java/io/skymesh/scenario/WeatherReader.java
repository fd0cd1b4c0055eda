package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.util.List;

/** Reads {@code weather}. */
final class WeatherReader {
  private static final int MAX_CELLS = 1_000;

  private WeatherReader() {}

  static List<WeatherCell> read(
      ConfigValue root, PositionReader places, RadioSpec dataRadio, long durationNs) {
    List<ConfigValue> cells = root.list("weather");
    if (cells.size() > MAX_CELLS) {
      throw root.get("weather").fault(Text.format("over the limit of %,d cells", MAX_CELLS));
    }
    if (!cells.isEmpty() && dataRadio.steering() == null) {
      throw root.get("weather")
          .fault("blocks only directional radios, and '" + dataRadio.name() + "' is omni");
    }
    return cells.stream().map(cell -> cell(cell, places, durationNs)).toList();
  }

  private static WeatherCell cell(ConfigValue cell, PositionReader places, long durationNs) {
    cell.allow("at", "radius", "base", "top", "heading", "speed", "start", "stop");
    Vec3 centre = places.point(cell.get("at").allow("lat", "lon", "x", "y")).up();
    double baseM =
        cell.has("base") ? PositionReader.altitude(cell.get("base")) : Double.NEGATIVE_INFINITY;
    double topM = PositionReader.altitude(cell.get("top", "15km"));
    if (topM <= baseM) {
      throw cell.get("base").fault(Text.format("is not below the top, at %.0f m", topM));
    }
    if (cell.has("heading") != cell.has("speed")) {
      throw cell.fault("a cell that drifts needs both 'heading' and 'speed'");
    }
    double headingRad =
        Math.toRadians(cell.get("heading", "0deg").quantity(Quantity.ANGLE, "-360deg", "360deg"));
    NodeList.Span span = WindowReader.read(cell, durationNs);
    return new WeatherCell(
        centre,
        Sphere.north(centre)
            .times(StrictMath.cos(headingRad))
            .plus(Sphere.east(centre).times(StrictMath.sin(headingRad))),
        cell.get("speed", "0m/s").quantity(Quantity.SPEED, "0m/s", "10000m/s"),
        cell.get("radius").quantity(Quantity.LENGTH, "1m", "500km"),
        baseM,
        topM,
        span.startNs(),
        // Predictions look past the end of the run.
        span.endNs() == durationNs ? Nanos.NEVER : span.endNs());
  }
}
