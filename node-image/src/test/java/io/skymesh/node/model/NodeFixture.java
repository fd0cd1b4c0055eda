package io.skymesh.node.model;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.apps.AppHost;
import io.skymesh.node.model.topology.PlanningPool;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One node of three, whose kernel and channel only record what the node hands them. */
public final class NodeFixture implements AppHost {
  public final List<AirMessage.Uplink> uplink = new ArrayList<>();
  public final List<Frame> frames = new ArrayList<>();
  public final List<byte[]> kernel = new ArrayList<>();
  public final List<Integer> followed = new ArrayList<>();
  public final NodeMachine node;
  public final List<String> peers = new ArrayList<>();
  public int announced;

  /** Node 0, with one omni radio and no flows. */
  public NodeFixture(String routing, NetworkSpec.Location location, long resequenceNs) {
    this(omniConfig(routing, location, resequenceNs), 0, List.of(), 0);
  }

  /** A node that has all the radios of a run, and whose daemon starts at a given time. */
  public NodeFixture(RunConfig config, int address, List<Flow> flows, long fromNs) {
    List<String> ids = List.of("a", "b", "c");
    List<Integer> radios = IntStream.range(0, config.radios().size()).boxed().toList();
    ControlMessage.NodeSetup setup =
        new ControlMessage.NodeSetup(
            0,
            config,
            Transport.AUTO,
            new NodeSpec(address, ids.get(address), radios),
            0,
            null,
            flows,
            List.of(),
            ids,
            fromNs,
            Mission.NONE,
            false);
    node =
        new NodeMachine(
            setup, this::record, EventListener.NONE, this, PlanningPool.withoutThreads());
    node.onPositions(positions(address));
  }

  public static RunConfig omniConfig(
      String routing, NetworkSpec.Location location, long resequenceNs) {
    RadioSpec radio = new RadioSpec("r", new Reach(1e5, 1), 1e6, 0, 100, null);
    NetworkSpec network = new NetworkSpec(routing, 0, null, location, 0, 10, 1_500, resequenceNs);
    return new RunConfig(1, Nanos.MINUTE, List.of(radio), network, 1);
  }

  private void record(AirMessage.Uplink message) {
    uplink.add(message);
    if (message instanceof AirMessage.Transmit transmit) {
      frames.add(transmit.frame());
    } else if (message instanceof AirMessage.Sent sent) {
      announced += sent.packets();
    }
  }

  /** What the node has asked the channel to transmit, of one kind of frame. */
  public List<AirMessage.Transmit> transmissions(Frame.Kind kind) {
    return uplink.stream()
        .filter(AirMessage.Transmit.class::isInstance)
        .map(AirMessage.Transmit.class::cast)
        .filter(transmit -> transmit.frame().kind() == kind)
        .toList();
  }

  /** The nodes stand still, about 1 km apart and 1 km up. */
  public static ControlMessage.Positions positions(int address) {
    GeoPoint still = new GeoPoint(0.01 * address, 0, 1_000);
    return new ControlMessage.Positions(
        Nanos.MINUTE, 0, Map.of(address, List.of(new Segment(0, Nanos.MINUTE, still, still, 0))));
  }

  public static byte[] packet(int from, int to, int id, int length) {
    return Ipv4.start(MeshAddress.of(from), MeshAddress.of(to), Ipv4.UDP, id, length - 20);
  }

  public void runUntil(long timeNs) {
    while (node.nextDeadlineNs() <= timeNs) {
      node.advance(timeNs);
    }
  }

  public void fromKernel(byte[] bytes, long timeNs) {
    node.onDevice(0, bytes, timeNs);
    runUntil(timeNs);
  }

  /**
   * Hands the node a data frame from node 1, which carries a packet of that node's applications.
   */
  public void fromChannel(byte[] bytes, int destination, long timeNs) {
    Trace trace = new Trace(new AppFlow(1, destination).id(), 0, 0, 1, 0);
    node.onDownlink(
        new AirMessage.Receive(timeNs, new Frame(0, 1, 0, Frame.Kind.DATA, trace, timeNs, bytes)),
        timeNs);
  }

  public NodeStats stats() {
    return node.stats(CounterValues.ZERO, true);
  }

  @Override
  public boolean write(int radio, byte[] bytes) {
    return kernel.add(bytes);
  }

  @Override
  public void follow(int address) {
    followed.add(address);
  }

  @Override
  public void setPeer(int device, int peer) {
    peers.add(device + (peer == AirMessage.NOBODY ? " down" : " to " + peer));
  }
}
