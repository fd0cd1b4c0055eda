package io.skymesh.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.pointing.TopologyPlanner;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.LocalTopology;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Nodes that stand still, with routers whose links take a millisecond and may change between hops.
 */
public final class TestNet {
  private static final byte[] PAYLOAD = {1, 2, 3};

  private final List<Fix> positions;
  private final List<TreeMap<Long, Surroundings>> histories = new ArrayList<>();
  private final Map<Integer, LocalTopology> opinions = new HashMap<>();
  private final Map<List<Object>, Router> routers = new HashMap<>();
  private final Map<Integer, Fix> stale = new HashMap<>();
  private IntConsumer beforeHop = _ -> {};
  private long nowNs;
  private int hopLimit;
  private int nextHop;
  private Packet packet;
  private DropReason dropped;

  /** What became of a packet: {@code dropped} is null if it was delivered. */
  public record Journey(List<Integer> path, DropReason dropped) {}

  public TestNet(List<Fix> positions) {
    this.positions = positions;
    for (Fix position : positions) {
      histories.add(new TreeMap<>(Map.of(0L, new Surroundings(0, position, List.of()))));
    }
  }

  /** Places nodes by x and y in kilometres around a point in Kansas. */
  public static TestNet place(double... xy) {
    return new TestNet(Layouts.around(Layouts.ORIGINS.getFirst(), xy));
  }

  /** Has each node plan from those within 288 km, and links those that choose each other. */
  public static TestNet planned(List<Fix> positions, TopologyAlgorithm algorithm) {
    TopologyPlanner.Settings settings =
        new TopologyPlanner.Settings(
            algorithm, new Reach(200_000, 0), 288_000, Nanos.SECOND, 0, List.of());
    List<PositionReport> reports =
        IntStream.range(0, positions.size())
            .mapToObj(i -> new PositionReport(i, 3, 0, positions.get(i).up(), 10_000, Vec3.ZERO, 0))
            .toList();
    TestNet net = new TestNet(reports.stream().map(report -> report.extrapolate(0)).toList());
    Set<Edge> aims = new HashSet<>();
    for (int node = 0; node < positions.size(); node++) {
      TopologyPlanner planner = new TopologyPlanner(node, 3, settings);
      reports.forEach(planner::hear);
      TopologyPlanner.Plan plan = planner.plan(0);
      net.opinions.put(node, plan.topology());
      for (Neighbour peer : plan.peers()) {
        aims.add(new Edge(node, peer.address()));
        if (aims.contains(new Edge(peer.address(), node))) {
          net.chain(node, peer.address());
        }
      }
    }
    return net;
  }

  public int size() {
    return positions.size();
  }

  /** Links the nodes of a list in turn. */
  public TestNet chain(int... nodes) {
    for (int i = 1; i < nodes.length; i++) {
      set(nodes[i - 1], nodes[i], true);
      set(nodes[i], nodes[i - 1], true);
    }
    return this;
  }

  public void cut(int a, int b) {
    set(a, b, false);
    set(b, a, false);
  }

  public List<Edge> edges() {
    return IntStream.range(0, size())
        .boxed()
        .flatMap(a -> peers(a).stream().filter(b -> a < b).map(b -> new Edge(a, b)))
        .toList();
  }

  public Community community() {
    return Layouts.community(positions, 1e7);
  }

  /** Has every node know all nodes, and the links as they are now. */
  public TestNet known() {
    IntStream.range(0, size())
        .forEach(node -> opinions.put(node, new LocalTopology(community(), edges(), 288_000)));
    return this;
  }

  /** Has sources believe that a node is where another is. */
  public TestNet mislocate(int node, int at) {
    stale.put(node, positions.get(at));
    return this;
  }

  /** Runs with the number of hops made, after a node has chosen its next and before that leaves. */
  public TestNet beforeHop(IntConsumer change) {
    beforeHop = change;
    return this;
  }

  public Set<Integer> joinedTo(int node) {
    Set<Integer> seen = new HashSet<>(List.of(node));
    Deque<Integer> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      peers(open.pop()).stream().filter(seen::add).forEach(open::add);
    }
    return seen;
  }

  /** Asserts that a protocol delivers between joined pairs, and finds no route for all others. */
  public void assertDeliversExactlyWhereJoined(RoutingProtocol protocol, int seed) {
    for (int from = 0; from < size(); from += 3) {
      Set<Integer> joined = joinedTo(from);
      for (int to = 0; to < size(); to++) {
        if (to != from) {
          assertThat(send(protocol, from, to, 0xffff).dropped())
              .as("%s, seed %d, %d to %d", protocol.name(), seed, from, to)
              .isEqualTo(joined.contains(to) ? null : DropReason.NO_ROUTE);
        }
      }
    }
  }

  public Journey send(RoutingProtocol protocol, int from, int to, int mostHops) {
    hopLimit = mostHops;
    dropped = null;
    nextHop = -1;
    List<Integer> path = new ArrayList<>(List.of(from));
    router(protocol, from).onSend(to, new Packet(PAYLOAD, Trace.NONE));
    while (nextHop >= 0) {
      int sender = path.getLast();
      int receiver = nextHop;
      nextHop = -1;
      nowNs += Nanos.MILLISECOND;
      beforeHop.accept(path.size() - 1);
      if (peers(sender).contains(receiver)) {
        path.add(receiver);
        router(protocol, receiver).onData(sender, packet);
      } else {
        router(protocol, sender).onReturned(receiver, packet);
      }
    }
    if (dropped == null) {
      assertThat(path.getLast()).isEqualTo(to);
      assertThat(packet.bytes()).isEqualTo(PAYLOAD);
    }
    return new Journey(path, dropped);
  }

  /** The frame that a source sends. */
  public byte[] firstFrame(RoutingProtocol protocol, int from, int to) {
    hopLimit = 99;
    router(protocol, from).onSend(to, new Packet(PAYLOAD, Trace.NONE));
    return packet.bytes();
  }

  /** Hands a node any bytes as a frame; gives why it dropped them, or null if it did not. */
  public DropReason inject(RoutingProtocol protocol, int from, int to, byte[] frame) {
    dropped = null;
    router(protocol, to).onData(from, new Packet(frame, Trace.NONE));
    return dropped;
  }

  private Router router(RoutingProtocol protocol, int node) {
    return routers.computeIfAbsent(
        List.of(protocol.name(), node), _ -> protocol.newRouter(new Port(node)));
  }

  private List<Integer> peers(int node) {
    return histories.get(node).lastEntry().getValue().neighbours().stream()
        .map(Neighbour::address)
        .toList();
  }

  private void set(int node, int peer, boolean linked) {
    List<Neighbour> neighbours =
        Stream.concat(
                peers(node).stream().filter(other -> other != peer),
                linked ? Stream.of(peer) : Stream.empty())
            .map(other -> new Neighbour(other, positions.get(other)))
            .toList();
    histories.get(node).put(nowNs, new Surroundings(0, positions.get(node), neighbours));
  }

  private final class Port extends BlankContext {
    private final int address;

    Port(int address) {
      this.address = address;
    }

    @Override
    public int address() {
      return address;
    }

    @Override
    public long nowNs() {
      return nowNs;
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
      return surroundingsAt(nowNs).neighbours();
    }

    @Override
    public Surroundings surroundingsAt(long timeNs) {
      return timeNs < Math.max(0, nowNs - MEMORY_NS)
          ? null
          : histories.get(address).floorEntry(timeNs).getValue();
    }

    @Override
    public LocalTopology localTopology() {
      return opinions.get(address);
    }

    @Override
    public Fix locate(int destination) {
      return stale.getOrDefault(destination, positions.get(destination));
    }

    @Override
    public void transmit(int to, Packet frame) {
      assertThat(peers(address).contains(to)).as("sent on a link that exists").isTrue();
      nextHop = to;
      packet = frame;
    }

    @Override
    public void deliver(Packet payload) {
      packet = payload;
    }

    @Override
    public void drop(Packet lost, DropReason reason) {
      dropped = reason;
    }
  }
}
