package io.skymesh.node.model;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.control.SocketTally;
import io.skymesh.core.control.Survey;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Machine;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One aircraft's software: traffic, routing and pointing. Every runtime uses this one. */
public final class NodeMachine implements Machine {
  /** How long timers wait for news of links, which the host may have lost. */
  private static final long LINKS_PATIENCE_NS = 250 * Nanos.MILLISECOND;

  /** So many packets of applications, and so many early frames, can wait while timers do. */
  private static final int MOST_PENDING = 8_192;

  private final Avionics avionics;
  private final NodeLedger ledger;
  private final Map<Integer, Long> flowEndsNs = new HashMap<>();
  private final Terminus terminus;
  private final @Nullable Pointing pointing;
  private final RouterPort port;
  private final RouterHost router;
  private final AppLedger apps;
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
    RunRules rules = setup.rules();
    NetworkSpec network = rules.network();
    NetworkSpec.Topology topology = network.topology();
    durationNs = rules.durationNs();
    nodes = setup.everyone().size();
    avionics = new Avionics(setup.node(), rules, setup.fromNs(), outlet);
    ledger = new NodeLedger(durationNs);
    terminus = new Terminus(avionics, ledger);
    pointing =
        topology != null && setup.node().has(topology.positionsRadio())
            ? new Pointing(avionics, topology)
            : null;
    port = new RouterPort(avionics, ledger, terminus, pointing, setup.located(), setup.mission());
    router = new RouterHost(avionics, ledger, port);
    apps = new AppLedger(avionics, terminus);
    gateways = new Gateways(avionics, ledger, terminus, apps, port, router);

    setup.mission().gateways().forEach(gateways::add);
    if (host == null) {
      devices = null;
    } else {
      devices =
          network.external()
              ? new TapBridge(avionics, ledger, terminus, apps, host, setup.everyone().size())
              : new TunPort(avionics, apps, host, port, router, setup.everyone());
      terminus.serve(devices);
    }
    setup.flows().forEach(flow -> start(flow, setup.fromNs()));
    for (Flow flow : setup.mission().casts()) {
      flow.schedule(
          avionics.agenda,
          setup.fromNs(),
          (sequence, timeNs) -> {
            avionics.actAt(timeNs, timeNs);
            router.cast(flow.to(), UdpPackets.of(flow, setup.mission().ipOf(flow.to()), sequence));
          });
    }
  }

  public Gateways gateways() {
    return gateways;
  }

  public void onPositions(ControlMessage.Positions positions) {
    positions.applyTo(avionics::trajectory);
    avionics.agenda.limit(Math.min(positions.untilNs(), durationNs));
    briefedUntilNs = positions.untilNs() < durationNs ? positions.untilNs() : Nanos.NEVER;
    router.onTrajectoryChanged();
  }

  public void onFaults(ControlMessage.LiveFaults live) {
    for (Fault fault : live.faults()) {
      if (fault.effect() instanceof Fault.Effect.Stop stop) {
        avionics.trajectory(stop.node()).setStops(live.stopsOf(stop.node()));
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
    avionics.trajectory(change.address()).replaceFrom(change.fromNs(), change.segments());
    router.onTrajectoryChanged();
  }

  public void onFlowStart(ControlMessage.FlowStart added) {
    port.follow(added.flow().to(), added.destinationId());
    start(added.flow(), avionics.nowNs());
  }

  public void onFlowStop(ControlMessage.FlowStop stop) {
    flowEndsNs.put(stop.flow(), stop.atNs());
  }

  /** The links that its planner or else its router believes in, each a {@link Survey#link}. */
  public long[] believedLinks() {
    LongStream.Builder links = LongStream.builder();
    BiConsumer<Integer, Integer> adding = (a, b) -> links.add(Survey.link(a, b, Survey.State.UP));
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
    answer.positions().applyTo(avionics::trajectory);
    if (devices instanceof TunPort tun) {
      avionics.at(nowNs, _ -> tun.onFollowed(answer.address()));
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
    if (pending == MOST_PENDING) {
      apps.unread++;
      return;
    }
    pending++;
    avionics.at(
        nowNs,
        _ -> {
          pending--;
          target.onPacket(radio, bytes);
        });
  }

  /** Takes a message from the channel, which the node sees at the given time. */
  public void onDownlink(AirMessage.Downlink message, long nowNs) {
    if (message.dueNs() >= awaitedNs() && fromOtherShard(message) && early.size() < MOST_PENDING) {
      early.add(message);
    } else {
      take(message, nowNs);
      takeEarly(nowNs);
    }
  }

  private boolean fromOtherShard(AirMessage.Downlink message) {
    RunRules rules = avionics.rules;
    return message instanceof AirMessage.Receive receive
        && rules.shardOf(receive.frame().from(), receive.frame().radio())
            != rules.shardOf(avionics.node.address());
  }

  private void takeEarly(long nowNs) {
    while (!early.isEmpty() && early.getFirst().dueNs() < awaitedNs()) {
      take(early.removeFirst(), nowNs);
    }
  }

  private void take(AirMessage.Downlink message, long nowNs) {
    settle(message.dueNs());
    avionics.agenda.advance(message.dueNs());
    avionics.actAt(message.dueNs(), nowNs);
    switch (message) {
      case AirMessage.Receive receive -> {
        if (receive.dueNs() >= 0) {
          // Lateness that the frame had when it was sent was counted on an earlier hop.
          ledger.heard(nowNs - Math.max(receive.dueNs(), receive.frame().offeredNs()));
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
            avionics.agenda.nextDeadlineNs(),
            early.isEmpty() ? Nanos.NEVER : early.getFirst().dueNs());
    return dueNs == Nanos.NEVER || dueNs < awaitedNs()
        ? dueNs
        : Math.max(dueNs, awaitedNs() + LINKS_PATIENCE_NS);
  }

  @Override
  public long nextUrgentNs() {
    long dueNs = nextDeadlineNs();
    return pointing != null && dueNs == pointing.nextTaskNs() && early.isEmpty()
        ? avionics.agenda.secondDeadlineNs()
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
    avionics.agenda.advance(Math.min(nowNs, awaitedNs() - 1));
  }

  /** Notes packets that the kernel dropped because the daemon did not read them in time. */
  public void onUnread(long packets) {
    apps.unread += packets;
  }

  /** Notes that an application has sent traffic while the run was paused. */
  public void onSentInPause() {
    apps.sentInPause = true;
  }

  /** The counts so far; if detailed, with flows and distributions. */
  public NodeTally tally(SocketTally socket, boolean detailed) {
    Fix fix = avionics.own.fixAt(avionics.nowNs());
    int inKernel = devices instanceof TapBridge bridge ? bridge.buffered() : 0;
    return ledger.tally(
        router.buffered() + terminus.held() + inKernel,
        port.neighbours().size(),
        fix == null ? null : fix.geo(),
        socket,
        !avionics.agenda.hasWorkBefore(durationNs) && early.isEmpty(),
        detailed ? ledger.detail(apps.tally(), gateways.tally()) : null);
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
    flow.schedule(
        avionics.agenda, fromNs, flowEndsNs, (sequence, timeNs) -> send(flow, sequence, timeNs));
  }

  private void send(Flow flow, long sequence, long timeNs) {
    avionics.actAt(timeNs, timeNs);
    if (!avionics.present()) {
      return;
    }
    Packet packet =
        terminus.depart(
            flow.id(), flow.to(), UdpPackets.of(flow, MeshAddress.of(flow.to()), sequence), timeNs);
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
      if (pointing != null && avionics.present()) {
        pointing.onReport(frame);
      }
    } else if (devices instanceof TapBridge bridge && avionics.present()) {
      bridge.onFrame(frame);
    } else {
      router.onReceive(receive);
    }
  }
}
