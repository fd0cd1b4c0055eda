package io.skymesh.node;

import io.netty.channel.EventLoop;
import io.skymesh.api.traffic.schedule.FlowScheduler;
import io.skymesh.api.traffic.schedule.TrafficModels;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.control.WarmUpScenario;
import io.skymesh.core.events.EventEncoder;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.EventQueue;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import io.skymesh.net.air.SocketWarmUp;
import io.skymesh.net.role.EventSender;
import io.skymesh.node.device.TunTapDevice;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.ip.Tcp;
import io.skymesh.node.model.NodeMachine;
import io.skymesh.node.model.apps.AppHost;
import io.skymesh.node.model.apps.TerminalLinks;
import io.skymesh.node.model.topology.PlanningPool;
import io.skymesh.protocols.pointing.PositionReporter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link WarmUpScenario} on two throwaway nodes, so that Java compiles a node's code before
 * the real run. The two nodes hand their frames straight to each other.
 */
final class NodeWarmUp implements AppHost {

  /** With two nodes, this many epochs make Java compile the code that runs once in an epoch. */
  private static final int EPOCHS = 135;

  private static final int EXTRA_NEIGHBOURS = 7;

  /**
   * A node that neither has a link to. Packets for it take the code that chooses among next hops.
   */
  private static final NodeSpec FAR = new NodeSpec(2 + EXTRA_NEIGHBOURS, "far", List.of());

  private static final int FAR_PACKETS = 20;
  private static final int MAX_HOPS = 4;

  /** The node treats each of these differently. */
  private static final byte[] TCP_FLAGS = {Tcp.SYN, Tcp.SYN | Tcp.ACK, Tcp.ACK, Tcp.FIN | Tcp.ACK};

  private static @Nullable CompletableFuture<Void> warmedUp;

  private final List<NodeMachine> machines = new ArrayList<>();
  private final EventQueue channel = new EventQueue();
  private int linksVersion;

  private NodeWarmUp() {}

  /**
   * Warms up on a daemon's loop, unless another daemon of this process has already begun to.
   *
   * @return completes on the loop that does the warm-up
   */
  static synchronized CompletableFuture<Void> once(ControlMessage.NodeSetup real, EventLoop loop) {
    if (warmedUp == null) {
      new NodeWarmUp().run(WarmUpScenario.of(real.config(), EPOCHS), real);
      if (!real.everyone().isEmpty()) {
        TunTapDevice.warmUp(real.config().network().offloads());
      }
      warmedUp = SocketWarmUp.start(loop);
    }
    return warmedUp;
  }

  private void run(WarmUpScenario scenario, ControlMessage.NodeSetup real) {
    boolean devices = !real.everyone().isEmpty();
    List<Flow> flows = TrafficModels.warmUpFlows(scenario, SocketWarmUp.REPEATS / 2);
    for (NodeSpec node : scenario.nodes()) {
      ControlMessage.NodeSetup setup =
          new ControlMessage.NodeSetup(
              0,
              scenario.config(),
              Transport.AUTO,
              node,
              0,
              real.shards(),
              List.of(flows.get(node.address())),
              scenario.nodes(),
              scenario.nodes().stream().map(NodeSpec::id).toList(),
              -scenario.config().network().leadInNs(),
              Mission.NONE,
              false);
      NodeMachine machine =
          new NodeMachine(
              setup,
              message -> relay(node.address(), message),
              new EventEncoder(EventSender.BATCH_BYTES, _ -> {}),
              devices ? this : null,
              PlanningPool.withoutThreads());
      machines.add(machine);
      machine.onPositions(scenario.positions());
      if (devices) {
        Flow flow = setup.flows().getFirst();
        NetworkSpec network = scenario.config().network();
        new FlowScheduler(channel::at, network)
            .start(
                flow,
                0,
                (number, timeNs, bytes) ->
                    machine.onDevice(
                        hasTerminals(network)
                            ? TerminalLinks.deviceOf(scenario.config(), 0)
                            : network.radio(),
                        appPacket(flow, number, bytes, network),
                        timeNs));
      }
    }
    if (scenario.config().network().topology() != null) {
      addExtraNeighbours(scenario.config());
      sendFar(scenario.config().durationNs());
    }
    channel.limit(scenario.config().durationNs());
    List<StateMachine> all = List.of(channel, machines.get(0), machines.get(1));
    while (true) {
      StateMachine next =
          Collections.min(all, Comparator.comparingLong(StateMachine::nextDeadlineNs));
      if (next.nextDeadlineNs() == Nanos.NEVER) {
        machines.forEach(machine -> machine.stats(CounterValues.ZERO, true));
        return;
      }
      next.advance(next.nextDeadlineNs());
    }
  }

  @Override
  public boolean write(int radio, byte[] bytes) {
    return true;
  }

  @Override
  public void follow(int address) {}

  private static byte[] appPacket(Flow flow, long number, int payloadBytes, NetworkSpec network) {
    byte[] packet =
        Ipv4.start(
            MeshAddress.of(flow.from()),
            MeshAddress.of(flow.to()),
            Ipv4.TCP,
            (int) number,
            payloadBytes);
    Ipv4.payload(packet)
        .putInt(Tcp.ACKNOWLEDGEMENT_AT, (int) number)
        .put(Tcp.FLAGS_AT, TCP_FLAGS[(int) (number % TCP_FLAGS.length)]);
    return network.external() && !hasTerminals(network)
        ? Ethernet.frame(network.radio(), flow.to(), packet)
        : packet;
  }

  private void sendFar(long lengthNs) {
    GeoPoint at = new GeoPoint(10, 0, 1000);
    Map<Integer, List<Segment>> still =
        Map.of(FAR.address(), List.of(new Segment(0, lengthNs, at, at, 0)));
    Flow flow =
        TrafficModels.defaultFlow(
            2, 0, FAR.address(), lengthNs, (double) lengthNs / FAR_PACKETS, 100);
    machines.getFirst().onPositions(new ControlMessage.Positions(lengthNs, -lengthNs, still));
    machines.getFirst().onFlowStart(new ControlMessage.FlowStart(flow, FAR.id()));
  }

  /** Gives the planner some reports to work on, from a ring of nodes that point at nobody. */
  private void addExtraNeighbours(RunConfig config) {
    double radiusDeg =
        Math.toDegrees(
            Math.min(config.dataRadio().reach().rangeM() * 0.9, 100_000) / Sphere.RADIUS_M);
    for (int i = 0; i < EXTRA_NEIGHBOURS; i++) {
      NodeSpec node = new NodeSpec(2 + i, "bystander" + i, List.of());
      GeoPoint at = new GeoPoint(radiusDeg * Math.sin(i), radiusDeg * Math.cos(i), 1000);
      Trajectory still = new Trajectory();
      still.append(List.of(new Segment(0, config.durationNs(), at, at, 0)));
      for (long timeNs = 0; timeNs < config.durationNs(); timeNs += config.network().leadInNs()) {
        byte[] report =
            Objects.requireNonNull(PositionReporter.report(node, 1, still, timeNs)).bytes();
        Frame frame =
            new Frame(
                0,
                node.address(),
                Frame.BROADCAST,
                Frame.Kind.POSITION,
                Trace.NONE,
                timeNs,
                report);
        deliver(0, new AirMessage.Receive(timeNs, frame));
        deliver(1, new AirMessage.Receive(timeNs, frame));
      }
    }
  }

  private void relay(int from, AirMessage.Uplink message) {
    switch (message) {
      case AirMessage.Transmit transmit when transmit.frame().trace().hops() >= MAX_HOPS -> {}
      case AirMessage.Transmit transmit ->
          deliver(
              1 - from,
              new AirMessage.Receive(
                  transmit.atNs() + Nanos.MILLISECOND, transmit.frame().afterHop()));
      case AirMessage.Sent _ -> {}
      case AirMessage.Point point -> {
        deliver(
            from,
            new AirMessage.Links(
                point.effectiveNs(), point.radio(), new int[] {1 - from}, ++linksVersion));
        channel.at(point.effectiveNs(), _ -> machines.get(from).stats(CounterValues.ZERO, false));
      }
    }
  }

  private void deliver(int to, AirMessage.Downlink message) {
    channel.at(message.dueNs(), timeNs -> machines.get(to).onDownlink(message, timeNs));
  }

  @Override
  public void setPeer(int device, int peer) {}

  private static boolean hasTerminals(NetworkSpec network) {
    return network.external() && network.topology() != null;
  }
}
