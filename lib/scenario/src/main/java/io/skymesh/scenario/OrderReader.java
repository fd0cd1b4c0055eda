package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.MotionState;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/**
 * Reads the orders by which a live run is steered, which are YAML or JSON in a scenario's words.
 */
public final class OrderReader {
  /** A leg of a steered flight. Headings change little over it. */
  private static final long LEG_NS = 10 * Nanos.MINUTE;

  private final Scenario scenario;
  private final ConfigValue order;
  private final long atNs;

  /** A node's flight from the time of the order on. */
  public record Move(int node, List<Segment> segments) {}

  /** A node that joins. */
  public record Arrival(String id, List<Segment> segments) {}

  public OrderReader(Scenario scenario, String text, long atNs) {
    this.scenario = scenario;
    this.atNs = atNs;
    order = YamlReader.read(text, "order", "");
  }

  /**
   * What the order leaves out stays as it is, but the node flies straight and level from then on.
   */
  public Move move() {
    NodeSpec node = node(order.allow("node", "at", "heading", "speed").get("node"));
    MotionState now = MotionState.at(scenario.segments().get(node.address()), atNs);
    if (now == null) {
      throw order.get("node").fault(Text.quote(node.id()) + " is absent");
    }
    if (order.entries().size() == 1) {
      throw order.fault("expected 'at', 'heading' or 'speed'");
    }
    GeoPoint start = order.has("at") ? point(now.point().altM()) : now.point();
    List<Segment> segments = new ArrayList<>();
    if (order.has("at")) {
      segments.add(new Segment(atNs, atNs + 1, now.point(), start, 0));
    }
    segments.addAll(flight(start, atNs + segments.size(), now.headingDeg(), now.speedMps()));
    return new Move(node.address(), segments);
  }

  public Arrival arrival() {
    ConfigValue id =
        order.allow("id", "at", "heading", "speed").get("id", "added" + scenario.nodes().size());
    String fault =
        scenario.ids().contains(id.text())
            ? "a node has the id " + Text.quote(id.text()) + " already"
            : Track.idFault(id.text());
    if (fault != null) {
      throw id.fault(fault);
    }
    return new Arrival(id.text(), flight(point(0), atNs, 0, 0));
  }

  public Flow flow() {
    order.allow("from", "to", "rate", "size", "dscp", "for");
    NodeSpec from =
        TrafficReader.end(scenario.config(), order.get("from"), node(order.get("from")));
    NodeSpec to = TrafficReader.end(scenario.config(), order.get("to"), node(order.get("to")));
    if (from.equals(to)) {
      throw order.get("to").fault("a flow's two ends must differ");
    }
    TrafficReader.Load load = TrafficReader.load(scenario.config(), order);
    long stopNs =
        atNs
            + order
                .get("for", ScenarioLoader.MAX_DURATION)
                .timeNs("1us", ScenarioLoader.MAX_DURATION);
    return new Flow(
        scenario.flows().size(),
        from.address(),
        to.address(),
        atNs,
        Math.min(stopNs, scenario.config().durationNs()),
        load.intervalNs(),
        load.payloadBytes(),
        load.dscp());
  }

  private NodeSpec node(ConfigValue id) {
    return scenario.nodes().get(scenario.address(id.oneOf("node", scenario.ids())));
  }

  private GeoPoint point(double usualAltM) {
    GeoPoint point = new PositionReader(scenario.places()).point(order.get("at"));
    return order.get("at").has("alt")
        ? point
        : new GeoPoint(point.latDeg(), point.lonDeg(), usualAltM);
  }

  private List<Segment> flight(
      GeoPoint start, long fromNs, double usualHeadingDeg, double usualSpeedMps) {
    double headingDeg =
        order.has("heading")
            ? order.get("heading").quantity(Quantity.ANGLE, "-360deg", "360deg")
            : usualHeadingDeg;
    double speedMps =
        order.has("speed")
            ? order.get("speed").quantity(Quantity.SPEED, "0m/s", "10000m/s")
            : Math.min(usualSpeedMps, 10_000);
    List<Segment> legs = new ArrayList<>();
    GeoPoint from = start;
    for (long timeNs = fromNs;
        timeNs < scenario.config().durationNs() + ScenarioLoader.LOOKAHEAD_NS;
        timeNs += LEG_NS) {
      GeodesicData way =
          Geodesic.WGS84.Direct(
              start.latDeg(),
              start.lonDeg(),
              headingDeg,
              speedMps * Nanos.toSeconds(timeNs + LEG_NS - fromNs));
      GeoPoint to = speedMps == 0 ? start : new GeoPoint(way.lat2, way.lon2, start.altM());
      legs.add(new Segment(timeNs, timeNs + LEG_NS, from, to, 0, Math.toRadians(headingDeg)));
      from = to;
    }
    return legs;
  }
}
