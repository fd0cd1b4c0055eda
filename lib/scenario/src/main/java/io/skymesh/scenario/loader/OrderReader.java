package io.skymesh.scenario.loader;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.Seeds;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.MotionState;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeSpan;
import io.skymesh.scenario.nodes.GroundLevel;
import io.skymesh.scenario.nodes.NodeSelector;
import io.skymesh.scenario.nodes.PositionReader;
import io.skymesh.scenario.traffic.FlowFactory;
import io.skymesh.scenario.traffic.TrafficReader;
import io.skymesh.scenario.yaml.YamlReader;
import java.util.ArrayList;
import java.util.List;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/**
 * Reads the orders that change a live run. They are YAML or JSON, with a scenario's keys and units.
 */
public final class OrderReader {
  /** An ordered flight is cut into legs this long, over which its heading changes little. */
  private static final long LEG_NS = 10 * Nanos.MINUTE;

  private static final Key<ConfigValue> NODE =
      Key.required("node", NodeSelector.ID, "The node that is moved.");
  private static final Key<String> ID =
      Key.optional("id", ValueType.text(), "The id of the new node.");
  private static final Key<Settings> AT =
      Key.optional("at", PositionReader.POINT, "Where the node is put.");
  private static final Key<Double> HEADING =
      Key.optional(
          "heading",
          ValueType.quantity(Quantity.ANGLE, "-360deg", "360deg"),
          "The node's heading, clockwise from north.");
  private static final Key<Double> SPEED =
      Key.optional(
          "speed",
          ValueType.quantity(Quantity.SPEED, "0m/s", "10000m/s"),
          "The node's speed over the ground.");

  private static final Key<ConfigValue> FROM =
      Key.required("from", NodeSelector.ID, "The flow's source.");
  private static final Key<ConfigValue> TO =
      Key.required("to", NodeSelector.ID, "The flow's destination.");
  private static final Key<Long> FOR =
      Key.optional(
          "for",
          ValueType.timeNs("1us", Scenario.MAX_DURATION),
          "How long the flow lasts. The default is until the end of the run.");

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
    order = YamlReader.readOrder(text, "order");
  }

  /**
   * What the order leaves out stays as it is, but the node flies straight and level from then on.
   */
  public Move move() {
    Settings move = Settings.of(order, List.of(NODE, AT, HEADING, SPEED, GroundLevel.ABOVE_GROUND));
    NodeSpec node = node(move.get(NODE));
    if (scenario.config().ground().isHost(node.address())) {
      throw move.fault(NODE, Text.quote(node.id()) + " is a host, which has no place");
    }
    if (scenario.feeds().stream().anyMatch(feed -> feed.isLive() && feed.hasNode(node.address()))) {
      throw move.fault(NODE, Text.quote(node.id()) + " follows a feed");
    }
    List<Segment> flown = scenario.segments().get(node.address());
    MotionState before = MotionState.at(flown, atNs);
    // All orders of one pause have the same time, so an earlier one may be moving the node just
    // then.
    boolean jumping =
        flown.stream().anyMatch(leg -> leg.startNs() == atNs && leg.endNs() == atNs + 1);
    MotionState now = jumping ? MotionState.at(flown, atNs + 1) : before;
    if (before == null || now == null) {
      throw move.fault(NODE, Text.quote(node.id()) + " is absent");
    }
    if (order.entries().size() == 1) {
      throw order.fault("expected 'at', 'heading' or 'speed'");
    }
    GroundLevel groundLevel = GroundLevel.of(scenario);
    double altM =
        move.get(GroundLevel.ABOVE_GROUND) ? groundLevel.heightM(now.point()) : now.point().altM();
    GeoPoint start =
        move.has(AT)
            ? point(move, altM)
            : new GeoPoint(now.point().latDeg(), now.point().lonDeg(), altM);
    boolean jumps = move.has(AT) || jumping;
    List<Segment> segments =
        new ArrayList<>(
            groundLevel.place(
                move,
                node.id(),
                flight(move, start, atNs + (jumps ? 1 : 0), now.headingDeg(), now.speedMps())));
    if (jumps) {
      segments.addFirst(new Segment(atNs, atNs + 1, before.point(), segments.getFirst().from(), 0));
    }
    return new Move(node.address(), segments);
  }

  public Arrival arrival() {
    Settings arrival =
        Settings.of(order, List.of(ID, AT, HEADING, SPEED, GroundLevel.ABOVE_GROUND));
    ConfigValue id = arrival.value(ID, "added" + scenario.nodes().size());
    String fault =
        scenario.ids().contains(id.text())
            ? "a node has the id " + Text.quote(id.text()) + " already"
            : Track.idFault(id.text());
    if (fault != null) {
      throw id.fault(fault);
    }
    return new Arrival(
        id.text(),
        GroundLevel.of(scenario)
            .place(arrival, id.text(), flight(arrival, point(arrival, 0), atNs, 0, 0)));
  }

  /** The flow that the order starts, and then the flow of its responses if it has any. */
  public List<Flow> flows() {
    Settings flow = ValueType.section(List.of(FROM, TO, FOR), FlowFactory.KEYS).read(order);
    RunConfig config = scenario.config();
    NodeSpec from = TrafficReader.requireDataRadio(config, flow.get(FROM), node(flow.get(FROM)));
    NodeSpec to = TrafficReader.requireDataRadio(config, flow.get(TO), node(flow.get(TO)));
    if (from.equals(to)) {
      throw flow.fault(TO, "a flow's two ends must differ");
    }
    FlowFactory factory = FlowFactory.ofOrder(flow, config.network());
    long stopNs = Math.min(atNs + flow.get(FOR, Scenario.MAX_DURATION), config.durationNs());
    int id = scenario.flows().size();
    long key = Seeds.mix(Seeds.key(config.seed(), "ordered flow", from.id(), to.id()), id);
    return factory.newFlows(id, from.address(), to.address(), new TimeSpan(atNs, stopNs), key, 0);
  }

  private NodeSpec node(ConfigValue id) {
    return scenario.nodes().get(scenario.address(id.oneOf("node", scenario.ids())));
  }

  private GeoPoint point(Settings settings, double defaultAltM) {
    return new PositionReader(scenario.places()).point(settings.get(AT), defaultAltM);
  }

  private List<Segment> flight(
      Settings settings,
      GeoPoint start,
      long fromNs,
      double defaultHeadingDeg,
      double defaultSpeedMps) {
    double headingDeg = settings.find(HEADING).orElse(defaultHeadingDeg);
    double speedMps = settings.find(SPEED).orElse(Math.min(defaultSpeedMps, 10_000));
    List<Segment> legs = new ArrayList<>();
    GeoPoint from = start;
    for (long timeNs = fromNs;
        timeNs < scenario.config().durationNs() + Scenario.LOOKAHEAD_NS;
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
