package io.skymesh.tracks.options;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.units.Quantity;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An area between two latitudes and two longitudes. If west is greater than east, it spans the
 * antimeridian.
 */
public record GeoBox(double southDeg, double westDeg, double northDeg, double eastDeg) {
  private static final List<Key<ConfigValue>> EDGES =
      List.of(edge("south", 90), edge("west", 180), edge("north", 90), edge("east", 180));
  private static final ValueType<Settings> MAPPING = ValueType.section(EDGES);

  /** A mapping of the four edges, or the text {@code S,W,N,E} that a flag takes. */
  static final ValueType<GeoBox> TYPE =
      ValueType.of(
          GeoBox::read, () -> Map.of("anyOf", List.of(MAPPING.schema(), Map.of("type", "string"))));

  private static Key<ConfigValue> edge(String name, double limitDeg) {
    return Key.required(
        name, ValueType.number(-limitDeg, limitDeg).unread(), "The " + name + " edge, in degrees.");
  }

  private static GeoBox read(ConfigValue value) {
    String text = value.isMapping() ? joinEdges(MAPPING.read(value)) : value.text();
    double[] edges =
        Stream.of(text.split(",", -1))
            .map(String::strip)
            .mapToDouble(
                edge ->
                    Quantity.NUMBER.matcher(edge).matches() ? Double.parseDouble(edge) : Double.NaN)
            .toArray();
    if (edges.length != 4
        || !(-90 <= edges[0]
            && edges[0] < edges[2]
            && edges[2] <= 90
            && Math.abs(edges[1]) <= 180
            && Math.abs(edges[3]) <= 180)) {
      throw value.fault(
          "expected south, west, north and east in degrees, such as 24,-125,50,-66, but found "
              + Text.quote(text));
    }
    return new GeoBox(edges[0], edges[1], edges[2], edges[3]);
  }

  private static String joinEdges(Settings mapping) {
    return EDGES.stream().map(edge -> mapping.get(edge).text()).collect(Collectors.joining(","));
  }

  public boolean contains(GeoPoint point) {
    double lonDeg = point.lonDeg() > 180 ? point.lonDeg() - 360 : point.lonDeg();
    boolean between =
        westDeg <= eastDeg
            ? lonDeg >= westDeg && lonDeg <= eastDeg
            : lonDeg >= westDeg || lonDeg <= eastDeg;
    return between && point.latDeg() >= southDeg && point.latDeg() <= northDeg;
  }
}
