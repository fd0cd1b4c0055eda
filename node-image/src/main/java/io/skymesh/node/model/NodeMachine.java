package io.skymesh.node.model;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.CounterSnapshot;
import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.metrics.PackedCounts;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import io.skymesh.node.ip.OutputPacket;
import io.skymesh.node.model.apps.AppHost;
import io.skymesh.node.model.apps.TapBridge;
import io.skymesh.node.model.apps.TunPort;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.CopyTracker;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.endpoint.AppCounters;
import io.skymesh.node.model.endpoint.DevicePort;
import io.skymesh.node.model.endpoint.GroupEndpoint;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.node.model.gateway.Gateways;
import io.skymesh.node.model.ground.GroundLayer;
import io.skymesh.node.model.group.MulticastForwarder;
import io.skymesh.node.model.lateness.LatenessCompensator;
import io.skymesh.node.model.routing.NodeRouterContext;
import io.skymesh.node.model.routing.RouterHost;
import io.skymesh.node.model.topology.PlanningPool;
import io.skymesh.node.model.topology.TopologyManagement;
import io.skymesh.node.model.traffic.FlowSender;
import io.skymesh.protocols.pointing.HeardReport;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One aircraft's software as a state machine, which every runtime uses. This class wires the models
 * of traffic, routing and topology management together, behind a {@link LatenessCompensator}.
 */
public final class NodeMachine implements StateMachine {
  private final LatenessCompensator edge;
  private final NodeContext context;
  private final NodeCounters counters;
  private final FlowSender flows;
  private final PacketEndpoint endpoint;
  private final GroupEndpoint groups;
  private final MulticastForwarder multicast;
  private final @Nullable TopologyManagement topology;
  private final NodeRouterContext port;
  private final RouterHost router;
  private final AppCounters apps;
  private final Gateways gateways;
  private final @Nullable DevicePort devices;
  private final List<CounterSnapshot> snapshots = new ArrayList<>();

  private long positionsUntilNs = Nanos.NEVER;
  private long wakeNs;

  /** Makes a node that has no applications. */
  public NodeMachine(
      ControlMessage.NodeSetup setup, Consumer<AirMessage.Uplink> channel, EventListener events) {
    this(setup, channel, events, null, PlanningPool.withoutThreads());
  }

  /**
   * Makes a node that waits for its first positions.
   *
   * @param channel carries messages to the channel, and must not call back into the node
   * @param host null if the node has no applications
   * @param pool is shared by the nodes of one thread
   */
  public NodeMachine(
      ControlMessage.NodeSetup setup,
      Consumer<AirMessage.Uplink> channel,
      EventListener events,
      @Nullable AppHost host,
      PlanningPool pool) {
    RunConfig config = setup.config();
    NetworkSpec network = config.network();
    NetworkSpec.Topology topologySpec = network.topology();

    counters = new NodeCounters(setup.node().address(), events);
    edge = new LatenessCompensator(setup, counters, channel, this::onMessage);
    context = new NodeContext(setup.node(), config, edge);
    endpoint = new PacketEndpoint(context, edge.packetMeter());
    groups = new GroupEndpoint(context, counters, edge.packetMeter(), setup.mission(), events);
    // These timers are the first of their instants, so a snapshot has nothing of its own time.
    config.snapshotsNs().forEach(timeNs -> edge.at(timeNs, _ -> snapshots.add(snapshot())));
    topology =
        topologySpec != null && setup.node().has(topologySpec.positionsRadio())
            ? new TopologyManagement(context, topologySpec, pool)
            : null;
    port =
        new NodeRouterContext(
            context, counters, endpoint, groups, topology, setup.located(), setup.mission());
    if (network.ground().isUsed()) {
      port.setOverlays(GroundLayer.factory(context, endpoint, port, events));
    }
    router = new RouterHost(context, endpoint, groups, port);
    multicast = new MulticastForwarder(context, groups, router, setup.mission());
    apps = new AppCounters(context, counters, endpoint);
    gateways = new Gateways(context, counters, endpoint, apps, port, router);

    setup.mission().gateways().forEach(gateways::add);
    devices = host == null ? null : connect(host, setup.everyone());
    flows =
        new FlowSender(
            context,
            endpoint,
            devices instanceof TapBridge bridge ? (_, packet) -> bridge.send(packet) : router::send,
            events);
    setup.flows().forEach(flows::start);
    flows.startGroupFlows(setup.mission(), multicast::send);
  }

  private DevicePort connect(AppHost host, List<String> ids) {
    DevicePort connected =
        context.config.network().external()
            ? new TapBridge(context, counters, edge.packetMeter(), endpoint, apps, host, ids.size())
            : new TunPort(context, apps, host, port, router, multicast, ids);
    endpoint.setDevicePort(connected);
    groups.setDevicePort(connected);
    return connected;
  }

  public Gateways gateways() {
    return gateways;
  }

  public void onPositions(ControlMessage.Positions positions) {
    positions.applyTo(context::trajectory);
    edge.runTimersBefore(Math.min(positions.untilNs(), context.endNs()));
    positionsUntilNs = positions.untilNs() < context.endNs() ? positions.untilNs() : Nanos.NEVER;
    router.onTrajectoryChanged();
  }

  public void onFaults(ControlMessage.LiveFaults live) {
    live.applyTo(context::trajectory);
    router.onTrajectoryChanged();
  }

  public void onChannelRestarted() {
    if (topology != null) {
      topology.forgetLinksVersion();
    }
  }

  public void onReroute(ControlMessage.Reroute change) {
    context.trajectory(change.address()).replaceFrom(change.fromNs(), change.segments());
    router.onTrajectoryChanged();
  }

  public void onLivePositions(ControlMessage.LivePositions update) {
    counters.add(Counter.LATE_POSITIONS, update.fromNs() < context.nowNs() ? 1 : 0);
    long keptNs = ControlMessage.LivePositions.HISTORY_NS + context.config.network().stalenessNs();
    update.applyTo(context::trajectory, context.nowNs() - keptNs);
    router.onTrajectoryChangesAt(update.fromNs());
    if (update.fromNs() >= wakeNs + Nanos.SECOND) {
      // An idle node's time stands still, and so it would never forget a position.
      wakeNs = update.fromNs();
      context.atLowPriority(wakeNs, _ -> {});
    }
  }

  public void onEnd(ControlMessage.End end) {
    context.endAt(end.atNs());
    positionsUntilNs = positionsUntilNs < end.atNs() ? positionsUntilNs : Nanos.NEVER;
    edge.runTimersBefore(Math.min(positionsUntilNs, end.atNs()));
  }

  public void onFlowStart(ControlMessage.FlowStart added) {
    port.follow(added.flow().to(), added.destinationId());
    flows.start(added.flow());
  }

  public void onFlowStop(ControlMessage.FlowStop stop) {
    flows.stop(stop.flow(), stop.atNs());
  }

  /**
   * The links that this node believes in, each as a {@link LinkSnapshot#link}. They come from its
   * topology planner if it has one, and otherwise from its router.
   */
  public long[] believedLinks() {
    LongStream.Builder links = LongStream.builder();
    BiConsumer<Integer, Integer> addLink =
        (a, b) -> links.add(LinkSnapshot.link(a, b, LinkSnapshot.State.UP));
    LocalTopology planned = port.localTopology();
    if (planned == null) {
      router.tellLinks(addLink);
    }
    for (int member = 0; planned != null && member < planned.size(); member++) {
      for (int other : planned.linksOf(member)) {
        if (other > member) {
          addLink.accept(planned.address(member), planned.address(other));
        }
      }
    }
    return links.build().toArray();
  }

  /** Takes the answer to {@link AppHost#follow}. */
  public void onFollowed(ControlMessage.Followed answer, long nowNs) {
    answer.positions().applyTo(context::trajectory);
    if (devices instanceof TunPort tun) {
      context.at(nowNs, _ -> tun.onFollowed(answer.address()));
    }
  }

  /** Whether bytes from the kernel are meant for the mesh. A TUN also gets stray packets. */
  public boolean isForMesh(byte[] bytes) {
    return !(devices instanceof TunPort tun) || tun.isForMesh(bytes);
  }

  /** Takes the multicast groups that the node's applications belong to now. */
  public void onGroupsJoined(Set<Ipv6.Address> joined, long nowNs) {
    groups.setJoined(joined, nowNs);
  }

  /** Takes what the kernel sends on a device. Before and after the run, it is discarded. */
  public void onDevice(int device, byte[] bytes, long nowNs) {
    DevicePort target = devices;
    if (target != null) {
      onKernelEvent(nowNs, () -> target.onPacket(device, bytes));
    }
  }

  /** Under external routing, takes a packet that the kernel is about to send, or cannot send. */
  public void onOutput(OutputPacket packet, long nowNs) {
    if (devices instanceof TapBridge bridge) {
      onKernelEvent(nowNs, () -> bridge.onOutput(packet));
    }
  }

  /** Notes packets of which the kernel could not tell {@link #onOutput}. */
  public void onOutputMissed(int packets, long nowNs) {
    if (devices instanceof TapBridge bridge) {
      onKernelEvent(nowNs, () -> bridge.onOutputMissed(packets));
    }
  }

  /** Takes the addresses of this node or of another. */
  public void onAddresses(ControlMessage.Ipv6Addresses known) {
    if (devices instanceof TapBridge bridge) {
      bridge.setAddresses(known.address(), known.addresses());
    }
  }

  /** Takes a message from the channel, which the node sees at the given time. */
  public void onDownlink(AirMessage.Downlink message, long nowNs) {
    edge.onDownlink(message, nowNs);
  }

  /**
   * Takes a report of an {@link AirMessage.GroupReceive} in virtual time, where no message is late
   * and the channel has seen to it that this node is present.
   */
  public void onReportOnTime(HeardReport report) {
    if (topology != null) {
      topology.onReport(report);
    }
  }

  @Override
  public long nextDeadlineNs() {
    return edge.nextDeadlineNs();
  }

  @Override
  public long nextUrgentNs() {
    return edge.nextUrgentNs();
  }

  @Override
  public long positionsUntilNs() {
    return positionsUntilNs;
  }

  @Override
  public void advance(long nowNs) {
    edge.advance(nowNs);
  }

  /** Notes packets that the kernel dropped because the daemon did not read them in time. */
  public void onUnread(long packets) {
    counters.add(Counter.UNREAD_PACKETS, packets);
  }

  /**
   * Notes packets for the applications that the kernel refused, after {@link AppHost#write} took
   * them.
   */
  public void onRefusedByKernel(int packets) {
    counters.add(Counter.STRAY_PACKETS, packets);
  }

  /** Notes that an application has sent traffic while the run was paused. */
  public void onSentInPause() {
    apps.sentInPause = true;
  }

  /** The counts so far. Detailed ones have all that the report needs. */
  public NodeStats stats(CounterValues socket, boolean detailed) {
    Fix fix =
        context.config.ground().isHost(context.node.address())
            ? null
            : context.own.fixAt(context.nowNs());
    int inKernel = devices instanceof TapBridge bridge ? bridge.buffered() : 0;
    NodeStats stats =
        counters.stats(
            router.buffered() + endpoint.held() + inKernel,
            port.neighbours().size(),
            fix == null ? null : fix.geo(),
            socket,
            !edge.hasWorkBefore(context.endNs()),
            detailed ? detail() : null);
    CopyTracker copies = endpoint.copies();
    return copies == null
        ? stats
        : stats.withCopies(copies.stats(router.bufferedPackets(), endpoint.held(), detailed));
  }

  private void onKernelEvent(long nowNs, Runnable task) {
    if (nowNs >= 0 && nowNs < context.endNs()) {
      edge.onAppPacket(nowNs, task);
    }
  }

  /** Reports the packets that the node holds, once it has stopped for good. */
  public void finishEvents() {
    Stream<Trace> inKernel =
        devices instanceof TapBridge bridge ? bridge.heldPackets() : Stream.empty();
    Stream.concat(endpoint.heldPackets(), inKernel).forEach(packet -> counters.held(packet, false));
    router.heldPackets().forEach(packet -> counters.held(packet, endpoint.copies() != null));
  }

  private NodeStats.Detail detail() {
    return new NodeStats.Detail(
        PackedCounts.of(counters.lateness()).toBytes(),
        apps.stats(),
        gateways.stats(),
        groups.stats(),
        Stream.concat(snapshots.stream(), Stream.of(snapshot())).toList());
  }

  private CounterSnapshot snapshot() {
    CopyTracker copies = endpoint.copies();
    return counters.snapshot(copies == null ? Map.of() : copies.counters(), apps.goodputBytes());
  }

  private void onMessage(AirMessage.Downlink message) {
    switch (message) {
      case AirMessage.Receive receive -> receive(receive);
      case AirMessage.GroupReceive report -> receive(report.single());
      case AirMessage.Returned returned -> onReturned(returned);
      case AirMessage.Links links -> {
        if (topology != null) {
          topology.onLinks(links);
          router.onLinks(links.peers());
          multicast.onLinks(topology.lockedPeers());
          if (devices instanceof TapBridge bridge) {
            bridge.onLinks(topology.lockedPeers(), topology.targets());
          }
        }
      }
    }
  }

  private void onReturned(AirMessage.Returned returned) {
    Frame frame = returned.frame();
    if (topology != null && frame.kind() == Frame.Kind.DATA) {
      topology.onReturned(frame.to());
    }
    if (frame.kind() != Frame.Kind.GROUP) {
      router.onReturned(returned);
    }
  }

  private void receive(AirMessage.Receive receive) {
    Frame frame = receive.frame();
    if (frame.kind() == Frame.Kind.POSITION) {
      if (topology != null && context.present()) {
        topology.onReport(frame);
      }
    } else if (frame.kind() == Frame.Kind.GROUP) {
      multicast.onFrame(frame);
    } else if (devices instanceof TapBridge bridge && context.present()) {
      bridge.onFrame(frame);
    } else {
      router.onReceive(receive);
    }
  }
}
