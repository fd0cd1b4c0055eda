package io.skymesh.report.topology;

import io.skymesh.core.Json;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.protocols.topology.Edge;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a topology as a GeoJSON feature collection (RFC 7946). Each feature has a {@code kind}.
 */
public final class GeoJsonMap {
  private GeoJsonMap() {}

  private record Collection(String type, List<Feature> features) {}

  private record Feature(String type, Object properties, Geometry geometry) {
    Feature(Object properties, Geometry geometry) {
      this("Feature", properties, geometry);
    }
  }

  private record Geometry(String type, List<?> coordinates) {}

  private record NodeProperties(String kind, String id, int terminals) {}

  private record LinkProperties(String kind, String from, String to, double lengthKm) {}

  private record CellProperties(String kind, double radiusKm, double topM) {}

  public static String of(TopologySnapshot topology) {
    NodePlacement placement = topology.placement();
    List<Feature> features = new ArrayList<>();
    for (NodePlacement.Node node : placement.nodes()) {
      features.add(
          new Feature(
              new NodeProperties("node", node.id(), node.terminals()),
              new Geometry("Point", position(node.position().geo()))));
    }
    topology.connections().forEach(edge -> features.add(link(topology, edge, "connection")));
    topology.oneWay().forEach(edge -> features.add(link(topology, edge, "one-way")));
    for (WeatherCell cell : placement.presentWeather()) {
      features.add(
          new Feature(
              new CellProperties("weather", cell.radiusM() / 1000, cell.topM()),
              new Geometry("Point", position(Fix.of(cell.centreAt(placement.timeNs()), 0).geo()))));
    }
    return new String(
            Json.compact(new Collection("FeatureCollection", features)), StandardCharsets.UTF_8)
        + "\n";
  }

  private static Feature link(TopologySnapshot topology, Edge edge, String kind) {
    return new Feature(
        new LinkProperties(
            kind,
            topology.id(edge.a()),
            topology.id(edge.b()),
            Math.round(topology.lengthM(edge)) / 1000.0),
        line(topology.placement().position(edge.a()), topology.placement().position(edge.b())));
  }

  /** A line is cut at the antimeridian, or viewers would draw it the long way round. */
  private static Geometry line(Fix from, Fix to) {
    GeoPoint a = from.geo();
    GeoPoint b = to.geo();
    if (Math.abs(a.lonDeg() - b.lonDeg()) <= 180) {
      return new Geometry("LineString", List.of(position(a), position(b)));
    }
    double share = from.up().y() / (from.up().y() - to.up().y());
    GeoPoint cut =
        Fix.of(
                from.up().plus(to.up().minus(from.up()).times(share)).unit(),
                a.altM() + (b.altM() - a.altM()) * share)
            .geo();
    double side = Math.copySign(180, a.lonDeg());
    return new Geometry(
        "MultiLineString",
        List.of(
            List.of(position(a), position(new GeoPoint(cut.latDeg(), side, cut.altM()))),
            List.of(position(new GeoPoint(cut.latDeg(), -side, cut.altM())), position(b))));
  }

  private static List<Double> position(GeoPoint point) {
    return List.of(
        Math.rint(point.lonDeg() * 1e6) / 1e6,
        Math.rint(point.latDeg() * 1e6) / 1e6,
        Math.rint(point.altM() * 10) / 10);
  }
}
