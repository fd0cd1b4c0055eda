package io.skymesh.node.model;

import io.skymesh.core.DropReason;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Seeds;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.protocols.baseline.ShortestPath;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.LocalTopology;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** The node as its router sees it. */
final class RouterPort implements RouterContext, ShortestPath.Guided {
  private final Avionics avionics;
  private final NodeLedger ledger;
  private final Terminus terminus;
  private final @Nullable Pointing pointing;
  private final NetworkSpec network;
  private final Map<Integer, String> locatedIds = new HashMap<>();
  private final Random random;

  RouterPort(
      Avionics avionics,
      NodeLedger ledger,
      Terminus terminus,
      @Nullable Pointing pointing,
      List<NodeSpec> located) {
    this.avionics = avionics;
    this.ledger = ledger;
    this.terminus = terminus;
    this.pointing = pointing;
    network = avionics.rules.network();
    random = Seeds.stream(avionics.rules.seed(), "routing", avionics.node.id());
    located.forEach(node -> locatedIds.put(node.address(), node.id()));
  }

  /** Whether the oracle has yet to be asked about a destination. */
  boolean mustAskAbout(int destination) {
    return network.location() == NetworkSpec.Location.ORACLE
        && !locatedIds.containsKey(destination);
  }

  void follow(int destination, String id) {
    locatedIds.put(destination, id);
  }

  @Override
  public int address() {
    return avionics.node.address();
  }

  @Override
  public long nowNs() {
    return avionics.nowNs();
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
    return pointing == null ? avionics.own.fixAt(nowNs()) : pointing.position();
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
    if (network.location() == NetworkSpec.Location.LEARNED) {
      return pointing == null ? null : pointing.locate(destination);
    }
    String id = locatedIds.get(destination);
    Trajectory trajectory = avionics.trajectory(destination);
    long staleNs = Math.max(nowNs() - network.stalenessNs(), 0);
    // Of a node that has joined since then, the oldest position is its first.
    Fix fix =
        trajectory.fixAt(
            trajectory.presentAt(staleNs) ? staleNs : trajectory.presentSince(staleNs, nowNs()));
    return id == null || fix == null ? null : Fix.of(Sphere.nudge(fix.up(), id), fix.altM());
  }

  @Override
  public void transmit(int nextHop, Packet frame) {
    require(nextHop != BROADCAST, "broadcast a data frame");
    send(nextHop, Frame.Kind.DATA, frame.trace(), frame.bytes());
  }

  @Override
  public void transmitTowards(int destination, Packet frame) {
    if (avionics.node.has(network.radio())) {
      send(destination, Frame.Kind.GUIDED, frame.trace(), frame.bytes());
    } else {
      drop(frame, DropReason.NO_ROUTE);
    }
  }

  @Override
  public void transmitControl(int nextHop, byte[] frame) {
    if (avionics.node.has(network.radio())) {
      send(nextHop, Frame.Kind.CONTROL, Trace.NONE, frame);
    }
  }

  @Override
  public void deliver(Packet payload) {
    terminus.arrive(payload);
  }

  @Override
  public void drop(Packet packet, DropReason reason) {
    ledger.dropped(reason);
  }

  @Override
  public void schedule(long delayNs, Runnable task) {
    avionics.at(nowNs() + Math.max(delayNs, 0), _ -> task.run());
  }

  private void send(int nextHop, Frame.Kind kind, Trace trace, byte[] bytes) {
    require(bytes.length <= Frame.MAX_BYTES, "sent a frame of over " + Frame.MAX_BYTES + " bytes");
    require(
        nextHop >= 0 && nextHop <= BROADCAST && nextHop != address(),
        "sent to an impossible address");
    avionics.transmit(network.radio(), nextHop, kind, trace, bytes);
  }

  private void require(boolean allowed, String deed) {
    if (!allowed) {
      throw new RunFailedException("routing protocol " + network.routing() + " " + deed);
    }
  }
}
