package io.skymesh.node.model.routing;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.core.DropReason;
import io.skymesh.core.PluginErrors;
import io.skymesh.core.Seeds;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.CopyTracker;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.endpoint.GroupEndpoint;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.node.model.topology.TopologyManagement;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.pointing.PositionReporter;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.Reception;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingOptions;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The node as its router sees it. */
public final class NodeRouterContext implements RouterContext {
  private final NodeContext context;
  private final NodeCounters counters;
  private final PacketEndpoint endpoint;
  private final GroupEndpoint groups;
  private final @Nullable TopologyManagement pointing;
  private final NetworkSpec network;
  private final Map<Integer, String> locatedIds = new HashMap<>();
  private final Random random;
  private final NodeRadio radio;
  private final Mission mission;
  private final MissionPlan missionPlan;
  private final RoutingProtocol protocol;

  /** A directional radio gives a frame to one receiver, and keeps none for a retry. */
  private final boolean framesAreExclusive;

  /** It is made on first use, so that a daemon whose protocol has no settings loads no parser. */
  private @Nullable RoutingOptions options;

  /** How the frame that the router is being handed arrived, or why it came back. */
  private int heardOn;

  private float signalDbm;

  /** Whether the router is being handed a frame that nothing else holds. */
  private boolean handing;

  private DropReason returnCause = DropReason.NO_LINK;

  /** Both are null in a scenario without a ground network or a fallback. */
  private RouterOverlay.@Nullable Factory overlays;

  private @Nullable RouterOverlay overlay;

  /** Counts the routers that the node has lost. */
  private int life;

  public NodeRouterContext(
      NodeContext context,
      NodeCounters counters,
      PacketEndpoint endpoint,
      GroupEndpoint groups,
      @Nullable TopologyManagement pointing,
      List<NodeSpec> located,
      Mission mission) {
    this.mission = mission;
    this.context = context;
    this.counters = counters;
    this.endpoint = endpoint;
    this.groups = groups;
    this.pointing = pointing;
    network = context.config.network();
    missionPlan = new MissionPlan(mission.nodes(), mission.stations(), mission.relays());
    protocol =
        network.external()
            ? new ExternalRouting()
            : Plugins.of(RoutingProtocol.class).get(network.routing());
    framesAreExclusive =
        protocol.keepsNoFrames()
            && context.config.dataRadio().steering() != null
            && !network.needs().packetCopies();
    radio = new NodeRadio(context, network.radio(), endpoint);
    random = Seeds.stream(context.config.seed(), "routing", context.node.id());
    located.forEach(node -> locatedIds.put(node.address(), node.id()));
  }

  /** Has a layer stand above each router. Call this before time starts. */
  public void setOverlays(RouterOverlay.Factory factory) {
    overlays = factory;
  }

  /** The layer above the present router, if there is one. */
  @Nullable RouterOverlay overlay() {
    return overlay;
  }

  int bufferedIn(Router router) {
    return router.buffered() + (overlay == null ? 0 : overlay.bufferedPackets().size());
  }

  List<Packet> bufferedPacketsOf(Router router) {
    List<Packet> packets =
        PluginErrors.requireResult(
            router.bufferedPackets(), "bufferedPackets", "routing protocol", protocol.name());
    return overlay == null
        ? packets
        : Stream.concat(packets.stream(), overlay.bufferedPackets().stream()).toList();
  }

  Router newRouter() {
    Router router =
        PluginErrors.requireResult(
            protocol.newRouter(this), "newRouter", "routing protocol", protocol.name());
    overlay = overlays == null ? null : overlays.over(protocol, router);
    return router;
  }

  /** Cancels the timers of the present router and of the layer above it. */
  void endLife() {
    life++;
    if (overlay != null) {
      overlay.stop();
      overlay = null;
    }
  }

  void setHeard(AirMessage.Receive receive) {
    heardOn = receive.frame().radio();
    signalDbm = receive.signalDbm();
  }

  /** Hands the router a data frame that has arrived. */
  void handOver(Router router, int from, Packet frame) {
    handing = framesAreExclusive && heardOn == network.radio();
    router.onData(from, frame);
    handing = false;
  }

  @Override
  public boolean mayOverwriteFrame() {
    return handing;
  }

  /**
   * A frame that the router drops as {@code no_link} is counted under the cause for which its last
   * attempt failed.
   */
  void setReturnCause(DropReason cause) {
    returnCause = cause;
  }

  /** Whether the oracle has yet to be asked about a destination. */
  public boolean mustAskAbout(int destination) {
    return network.location() == NetworkSpec.Location.ORACLE
        && !locatedIds.containsKey(destination)
        && network.ground().isAircraft(address())
        && network.ground().isAircraft(destination);
  }

  public void follow(int destination, String id) {
    locatedIds.put(destination, id);
  }

  @Override
  public int address() {
    return context.node.address();
  }

  @Override
  public long nowNs() {
    return context.nowNs();
  }

  @Override
  public int hopLimit() {
    return network.hopLimit();
  }

  @Override
  public Random random() {
    return random;
  }

  @Override
  public @Nullable Fix position() {
    return pointing == null ? context.own.fixAt(nowNs()) : pointing.position();
  }

  @Override
  public List<Neighbour> neighbours() {
    return pointing == null ? List.of() : pointing.neighbours();
  }

  @Override
  public @Nullable Surroundings surroundingsAt(long timeNs) {
    return pointing == null ? null : pointing.surroundingsAt(timeNs);
  }

  @Override
  public @Nullable LocalTopology localTopology() {
    return pointing == null ? null : pointing.localTopology();
  }

  @Override
  public @Nullable Fix locate(int destination) {
    Fix heard = overlay == null ? null : overlay.locate(destination);
    if (heard != null) {
      return heard;
    }
    if (network.location() == NetworkSpec.Location.LEARNED) {
      return pointing == null ? null : pointing.locate(destination);
    }
    String id = locatedIds.get(destination);
    Trajectory trajectory = context.trajectory(destination);
    long staleNs = Math.max(nowNs() - network.stalenessNs(), 0);
    // Of a node that has joined since then, the oldest position is its first.
    Fix fix =
        trajectory.fixAt(
            trajectory.presentAt(staleNs) ? staleNs : trajectory.presentSince(staleNs, nowNs()));
    return id == null || fix == null ? null : Fix.of(Sphere.nudge(fix.up(), id), fix.altM());
  }

  @Override
  public void transmit(int nextHop, Packet frame) {
    radio.transmit(nextHop, frame);
  }

  @Override
  public void transmitTowards(int destination, Packet frame) {
    if (context.node.has(network.radio())) {
      radio.send(destination, Frame.Kind.GLOBAL_NEXT_HOP, frame.trace(), frame.bytes());
    } else {
      drop(frame, DropReason.NO_ROUTE);
    }
  }

  @Override
  public void transmitControl(int nextHop, byte[] frame) {
    radio.transmitControl(nextHop, frame);
  }

  @Override
  public boolean acknowledges() {
    return radio.acknowledges();
  }

  @Override
  public Reach reach() {
    return radio.reach();
  }

  @Override
  public Vec3 drift() {
    PositionReport report = PositionReporter.report(context.node, 0, context.own, nowNs());
    return report == null ? Vec3.ZERO : report.drift();
  }

  @Override
  public @Nullable Radio backbone() {
    return context.node.has(network.backbone())
        ? new NodeRadio(context, network.backbone(), endpoint)
        : null;
  }

  @Override
  public Reception reception() {
    return new Reception(heardOn == network.backbone(), signalDbm);
  }

  @Override
  public long setting(String name) {
    return options().setting(name);
  }

  @Override
  public <T> T option(Key<T> key) {
    return options().option(key);
  }

  private RoutingOptions options() {
    if (options == null) {
      options =
          new RoutingOptions(
              protocol, ConfigValue.decode(network.routing(), network.protocol().settings()));
    }
    return options;
  }

  @Override
  public boolean restarted() {
    return life > 0;
  }

  @Override
  public boolean isUrgent(Packet packet) {
    return packet.trace().isUrgent(packet.bytes());
  }

  @Override
  public void count(String name) {
    if (nowNs() >= 0) {
      radio.require(counters.count(name), "has too many counters");
    }
  }

  @Override
  public void deliver(Packet payload) {
    if (overlay == null) {
      endpoint.arrive(payload);
    } else {
      overlay.onDelivered(payload);
    }
  }

  @Override
  public boolean hasOmniRadio() {
    return network.topology() == null;
  }

  @Override
  public boolean hasGroundLink(int station) {
    return overlay != null && overlay.hasGroundLink(station);
  }

  @Override
  public void drop(Packet packet, DropReason reason) {
    if (overlay == null || !overlay.onDropped(packet, reason)) {
      endpoint.drop(packet.trace(), reason == DropReason.NO_LINK ? returnCause : reason);
    }
  }

  @Override
  public void dropDuplicate(Packet copy) {
    CopyTracker copies = endpoint.copies();
    if (copies == null) {
      throw radio.fault("dropped a duplicate, but does not declare broadcastsData");
    }
    copies.onDuplicate(copy.trace());
  }

  @Override
  public void schedule(long delayNs, Runnable task) {
    int setIn = life;
    context.at(
        nowNs() + Math.max(delayNs, 0),
        _ -> {
          if (life == setIn) {
            task.run();
          }
        });
  }

  public Mission mission() {
    return mission;
  }

  @Override
  public MissionPlan missionPlan() {
    return missionPlan;
  }

  @Override
  public boolean isGroupMember(int group) {
    return group >= 0
        && (mission.isMember(address(), group)
            || (group < mission.groups().size()
                && groups.hasJoined(Ipv6.Address.ofIpv4(mission.ipOf(group)))));
  }

  @Override
  public @Nullable Fix plannedPosition(int node, long timeNs) {
    Fix planned = context.trajectory(node).fixAt(Math.min(timeNs, context.config.durationNs()));
    return planned != null || overlay == null ? planned : overlay.locate(node);
  }

  @Override
  public double rateBps() {
    return radio.rateBps();
  }

  @Override
  public boolean overhears() {
    return radio.overhears();
  }

  @Override
  public int mtu() {
    return network.mtu();
  }

  @Override
  public void deliverToGroup(byte[] packet) {
    groups.arrive(new Packet(packet, Trace.NONE));
  }

  @Override
  public void deliverToGroup(Packet packet) {
    groups.arrive(packet);
  }

  @Override
  public void transmitToGroup(Packet frame) {
    radio.transmitToGroup(frame);
  }
}
