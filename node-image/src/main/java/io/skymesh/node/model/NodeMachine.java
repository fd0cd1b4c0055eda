package io.skymesh.node.model;

import io.skymesh.api.traffic.schedule.FlowScheduler;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import io.skymesh.node.model.apps.AppHost;
import io.skymesh.node.model.apps.TapBridge;
import io.skymesh.node.model.apps.TunPort;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.node.model.endpoint.AppCounters;
import io.skymesh.node.model.endpoint.DevicePort;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.node.model.gateway.Gateways;
import io.skymesh.node.model.routing.RouterHost;
import io.skymesh.node.model.routing.RouterPort;
import io.skymesh.node.model.topology.TopologyManagement;
import io.skymesh.node.model.traffic.UdpPackets;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One aircraft's software: traffic, routing and pointing. Every runtime uses this one. */
public final class NodeMachine implements StateMachine {
  /** How long timers wait for news of links, which the host may have lost. */
  private static final long LINKS_PATIENCE_NS = 250 * Nanos.MILLISECOND;

  /** So many packets of applications, and so many early frames, can wait while timers do. */
  private static final int MAX_PENDING = 8_192;

  private final NodeContext context;
  private final NodeCounters counters;
  private final FlowScheduler flows;
  private final PacketEndpoint endpoint;
  private final @Nullable TopologyManagement pointing;
  private final RouterPort port;
  private final RouterHost router;
  private final AppCounters apps;
  private final Gateways gateways;
  private final @Nullable DevicePort devices;
  private final long durationNs;
  private final int nodes;
  private int pending;
  private long briefedUntilNs = Nanos.NEVER;

  /**
   * Frames from other shards that have overtaken the awaited news of links from this node's own.
   */
  private final Deque<AirMessage.Downlink> early = new ArrayDeque<>();

  /** Makes a node that has no applications. */
  public NodeMachine(ControlMessage.NodeSetup setup, Consumer<AirMessage.Uplink> outlet) {
    this(setup, outlet, null);
  }

  /**
   * Makes a node that waits for its first positions.
   *
   * @param outlet carries messages to the channel; it must not call back into the node
   * @param host null if the node has no applications
   */
  public NodeMachine(
      ControlMessage.NodeSetup setup, Consumer<AirMessage.Uplink> outlet, @Nullable AppHost host) {
    RunConfig config = setup.config();
    NetworkSpec network = config.network();
    NetworkSpec.Topology topology = network.topology();
    durationNs = config.durationNs();
    nodes = setup.everyone().size();
    context = new NodeContext(setup.node(), config, setup.fromNs(), outlet);
    counters = new NodeCounters(durationNs);
    endpoint = new PacketEndpoint(context, counters);
    pointing =
        topology != null && setup.node().has(topology.positionsRadio())
            ? new TopologyManagement(context, topology)
            : null;
    port = new RouterPort(context, counters, endpoint, pointing, setup.located(), setup.mission());
    router = new RouterHost(context, counters, port);
    apps = new AppCounters(context, counters, endpoint);
    gateways = new Gateways(context, counters, endpoint, apps, port, router);

    setup.mission().gateways().forEach(gateways::add);
    if (host == null) {
      devices = null;
    } else {
      devices =
          network.external()
              ? new TapBridge(context, counters, endpoint, apps, host, setup.everyone().size())
              : new TunPort(context, apps, host, port, router, setup.everyone());
      endpoint.serve(devices);
    }
    flows = new FlowScheduler(context::at, network);
    setup.flows().forEach(flow -> start(flow, setup.fromNs()));
    // Flows to groups are numbered apart from the others, so they have their own scheduler.
    FlowScheduler groupFlows = new FlowScheduler(context::at, network);
    for (Flow flow : setup.mission().casts()) {
      int groupIp = setup.mission().ipOf(flow.to());
      groupFlows.start(
          flow,
          setup.fromNs(),
          (number, _, bytes) ->
              router.cast(flow.to(), UdpPackets.of(flow, groupIp, number, bytes)));
    }
  }

  public Gateways gateways() {
    return gateways;
  }

  public void onPositions(ControlMessage.Positions positions) {
    positions.applyTo(context::trajectory);
    context.eventQueue.limit(Math.min(positions.untilNs(), durationNs));
    briefedUntilNs = positions.untilNs() < durationNs ? positions.untilNs() : Nanos.NEVER;
    router.onTrajectoryChanged();
  }

  public void onFaults(ControlMessage.LiveFaults live) {
    for (Fault fault : live.faults()) {
      if (fault.effect() instanceof Fault.Effect.Stop stop) {
        context.trajectory(stop.node()).setStops(live.stopsOf(stop.node()));
      }
    }
    router.onTrajectoryChanged();
  }

  public void onChannelRestarted() {
    if (pointing != null) {
      pointing.forgetLinksVersion();
    }
  }

  public void onReroute(ControlMessage.Reroute change) {
    context.trajectory(change.address()).replaceFrom(change.fromNs(), change.segments());
    router.onTrajectoryChanged();
  }

  public void onFlowStart(ControlMessage.FlowStart added) {
    port.follow(added.flow().to(), added.destinationId());
    start(added.flow(), context.nowNs());
  }

  public void onFlowStop(ControlMessage.FlowStop stop) {
    flows.stop(stop.flow(), stop.atNs());
  }

  /**
   * The links that its planner or else its router believes in, each a {@link LinkSnapshot#link}.
   */
  public long[] believedLinks() {
    LongStream.Builder links = LongStream.builder();
    BiConsumer<Integer, Integer> adding =
        (a, b) -> links.add(LinkSnapshot.link(a, b, LinkSnapshot.State.UP));
    LocalTopology planned = port.localTopology();
    if (planned == null) {
      router.tellLinks(adding);
    }
    for (int member = 0; planned != null && member < planned.size(); member++) {
      for (int other : planned.linksOf(member)) {
        if (other > member) {
          adding.accept(planned.address(member), planned.address(other));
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

  /** Whether what the kernel sends on a device is traffic, unlike a TUN's stray packets. */
  public boolean isForMesh(byte[] bytes) {
    return devices instanceof TapBridge
        || (MeshAddress.isPacket(bytes, 0)
            && (MeshAddress.node(Ipv4.destination(bytes), nodes) >= 0
                || port.mission().groupOf(Ipv4.destination(bytes)) != Mission.NO_GROUP));
  }

  /** Takes what the kernel sends on a device. Outside the scenario's time there is no air. */
  public void onDevice(int radio, byte[] bytes, long nowNs) {
    DevicePort target = devices;
    if (target == null || nowNs < 0 || nowNs >= durationNs) {
      return;
    }
    if (pending == MAX_PENDING) {
      counters.add(Counter.UNREAD_PACKETS, 1);
      return;
    }
    pending++;
    context.at(
        nowNs,
        _ -> {
          pending--;
          target.onPacket(radio, bytes);
        });
  }

  /** Takes a message from the channel, which the node sees at the given time. */
  public void onDownlink(AirMessage.Downlink message, long nowNs) {
    if (message.dueNs() >= awaitedNs() && fromOtherShard(message) && early.size() < MAX_PENDING) {
      early.add(message);
    } else {
      take(message, nowNs);
      takeEarly(nowNs);
    }
  }

  private boolean fromOtherShard(AirMessage.Downlink message) {
    RunConfig config = context.config;
    return message instanceof AirMessage.Receive receive
        && config.shardOf(receive.frame().from(), receive.frame().radio())
            != config.shardOf(context.node.address());
  }

  private void takeEarly(long nowNs) {
    while (!early.isEmpty() && early.getFirst().dueNs() < awaitedNs()) {
      take(early.removeFirst(), nowNs);
    }
  }

  private void take(AirMessage.Downlink message, long nowNs) {
    settle(message.dueNs());
    context.eventQueue.advance(message.dueNs());
    context.actAt(message.dueNs(), nowNs);
    switch (message) {
      case AirMessage.Receive receive -> {
        if (receive.dueNs() >= 0) {
          // Lateness that the frame had when it was sent was counted on an earlier hop.
          counters.heard(nowNs - Math.max(receive.dueNs(), receive.frame().offeredNs()));
        }
        receive(receive);
      }
      case AirMessage.Returned returned -> takeBack(returned);
      case AirMessage.Links links -> {
        if (pointing != null) {
          pointing.onLinks(links);
          router.onLinks(links.peers());
        }
      }
    }
  }

  @Override
  public long nextDeadlineNs() {
    long dueNs =
        Math.min(
            context.eventQueue.nextDeadlineNs(),
            early.isEmpty() ? Nanos.NEVER : early.getFirst().dueNs());
    return dueNs == Nanos.NEVER || dueNs < awaitedNs()
        ? dueNs
        : Math.max(dueNs, awaitedNs() + LINKS_PATIENCE_NS);
  }

  @Override
  public long nextUrgentNs() {
    long dueNs = nextDeadlineNs();
    return pointing != null && dueNs == pointing.nextTaskNs() && early.isEmpty()
        ? context.eventQueue.secondDeadlineNs()
        : dueNs;
  }

  @Override
  public long briefedUntilNs() {
    return briefedUntilNs;
  }

  @Override
  public void advance(long nowNs) {
    settle(nowNs - LINKS_PATIENCE_NS);
    takeEarly(nowNs);
    context.eventQueue.advance(Math.min(nowNs, awaitedNs() - 1));
  }

  /** Notes packets that the kernel dropped because the daemon did not read them in time. */
  public void onUnread(long packets) {
    counters.add(Counter.UNREAD_PACKETS, packets);
  }

  /** Notes that an application has sent traffic while the run was paused. */
  public void onSentInPause() {
    apps.sentInPause = true;
  }

  /** The counts so far; if detailed, with flows and distributions. */
  public NodeStats stats(CounterValues socket, boolean detailed) {
    Fix fix = context.own.fixAt(context.nowNs());
    int inKernel = devices instanceof TapBridge bridge ? bridge.buffered() : 0;
    return counters.stats(
        router.buffered() + endpoint.held() + inKernel,
        port.neighbours().size(),
        fix == null ? null : fix.geo(),
        socket,
        !context.eventQueue.hasWorkBefore(durationNs) && early.isEmpty(),
        detailed ? counters.detail(apps.stats(), gateways.stats()) : null);
  }

  private long awaitedNs() {
    return pointing == null ? Nanos.NEVER : pointing.awaitedNs();
  }

  private void settle(long timeNs) {
    if (pointing != null) {
      pointing.settle(timeNs);
    }
  }

  private void start(Flow flow, long fromNs) {
    flows.start(flow, fromNs, (number, timeNs, bytes) -> send(flow, number, timeNs, bytes));
  }

  private void send(Flow flow, long number, long timeNs, int payloadBytes) {
    if (!context.present()) {
      return;
    }
    Packet packet =
        endpoint.depart(
            flow.id(),
            flow.to(),
            UdpPackets.of(flow, MeshAddress.of(flow.to()), number, payloadBytes),
            timeNs);
    if (devices instanceof TapBridge bridge) {
      bridge.send(packet);
    } else {
      router.send(flow.to(), packet);
    }
  }

  private void takeBack(AirMessage.Returned returned) {
    Frame frame = returned.frame();
    if (pointing != null && frame.kind() == Frame.Kind.DATA) {
      pointing.onReturned(frame.to());
    }
    router.onReturned(returned);
  }

  private void receive(AirMessage.Receive receive) {
    Frame frame = receive.frame();
    if (frame.kind() == Frame.Kind.POSITION) {
      if (pointing != null && context.present()) {
        pointing.onReport(frame);
      }
    } else if (devices instanceof TapBridge bridge && context.present()) {
      bridge.onFrame(frame);
    } else {
      router.onReceive(receive);
    }
  }
}
