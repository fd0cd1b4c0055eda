package io.skymesh.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Nodes that stand still, with routers joined by links that take no time. */
public final class StaticNet {
  private final List<Fix> positions;
  private final List<List<Neighbour>> links = new ArrayList<>();

  /** What became of a packet: {@code dropped} is null if it was delivered. */
  public record Journey(List<Integer> path, DropReason dropped) {}

  public StaticNet(List<Fix> positions) {
    this.positions = positions;
    positions.forEach(_ -> links.add(new ArrayList<>()));
  }

  /** Places nodes by x and y in kilometres, from a point that may be a pole. */
  public static List<Fix> layOut(GeoPoint origin, double... xy) {
    Vec3 up = origin.up();
    List<Fix> fixes = new ArrayList<>();
    for (int i = 0; i < xy.length; i += 2) {
      Vec3 offset = Sphere.east(up).times(xy[i]).plus(Sphere.north(up).times(xy[i + 1]));
      fixes.add(
          Fix.of(
              Sphere.nudge(up.plus(offset.times(1000 / Sphere.RADIUS_M)).unit(), "n" + i / 2),
              10_000));
    }
    return fixes;
  }

  /** Links the nodes of a list in turn. */
  public StaticNet chain(int... nodes) {
    for (int i = 1; i < nodes.length; i++) {
      links.get(nodes[i - 1]).add(new Neighbour(nodes[i], positions.get(nodes[i])));
      links.get(nodes[i]).add(new Neighbour(nodes[i - 1], positions.get(nodes[i - 1])));
    }
    return this;
  }

  public Set<Integer> joinedTo(int node) {
    Set<Integer> seen = new HashSet<>(List.of(node));
    Deque<Integer> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      links.get(open.pop()).stream().map(Neighbour::address).filter(seen::add).forEach(open::add);
    }
    return seen;
  }

  public Journey send(RoutingProtocol protocol, int from, int to, int hopLimit) {
    byte[] payload = {1, 2, 3};
    List<Integer> path = new ArrayList<>(List.of(from));
    Port port = new Port(from, hopLimit);
    protocol.newRouter(port).onSend(to, new Packet(payload, Trace.NONE));
    while (port.nextHop >= 0) {
      Port sender = port;
      assertThat(sender.neighbours()).extracting(Neighbour::address).contains(sender.nextHop);
      port = new Port(sender.nextHop, hopLimit);
      path.add(port.address);
      protocol.newRouter(port).onData(sender.address, sender.packet);
    }
    if (port.dropped == null) {
      assertThat(port.address).isEqualTo(to);
      assertThat(port.packet.bytes()).isEqualTo(payload);
    }
    return new Journey(path, port.dropped);
  }

  private final class Port implements RouterContext {
    final int address;
    final int hopLimit;
    int nextHop = -1;
    Packet packet;
    DropReason dropped;

    Port(int address, int hopLimit) {
      this.address = address;
      this.hopLimit = hopLimit;
    }

    @Override
    public int address() {
      return address;
    }

    @Override
    public long nowNs() {
      return 0;
    }

    @Override
    public int hopLimit() {
      return hopLimit;
    }

    @Override
    public Random random() {
      return new Random(address);
    }

    @Override
    public Fix position() {
      return positions.get(address);
    }

    @Override
    public List<Neighbour> neighbours() {
      return links.get(address);
    }

    @Override
    public Fix locate(int destination) {
      return positions.get(destination);
    }

    @Override
    public void transmit(int to, Packet frame) {
      nextHop = to;
      packet = frame;
    }

    @Override
    public void transmitControl(int to, byte[] frame) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void deliver(Packet payload) {
      packet = payload;
    }

    @Override
    public void drop(Packet lost, DropReason reason) {
      dropped = reason;
    }

    @Override
    public void schedule(long delayNs, Runnable task) {
      throw new UnsupportedOperationException();
    }
  }
}
