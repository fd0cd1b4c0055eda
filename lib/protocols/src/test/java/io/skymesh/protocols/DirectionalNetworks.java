package io.skymesh.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.pointing.TopologyPlanner;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.LocalTopology;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import io.skymesh.testkit.PacketTrace;
import io.skymesh.testkit.TestNetwork;
import io.skymesh.testkit.Transmission;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Builds the planar networks on which the geographic protocols are tested, and checks routes. */
public final class DirectionalNetworks {
  private DirectionalNetworks() {}

  /**
   * Has each node plan from the nodes within 288 km, and links the pairs that choose each other.
   */
  public static TestNetwork planned(
      RoutingProtocol protocol, List<Fix> positions, TopologyAlgorithm algorithm) {
    TopologyPlanner.Settings settings =
        new TopologyPlanner.Settings(
            algorithm, new Reach(200_000, 0), 288_000, Nanos.SECOND, 0, List.of());
    List<PositionReport> reports =
        IntStream.range(0, positions.size())
            .mapToObj(i -> new PositionReport(i, 3, 0, positions.get(i).up(), 10_000, Vec3.ZERO, 0))
            .toList();
    TestNetwork network =
        TestNetwork.directional(protocol)
            .place(reports.stream().map(report -> report.extrapolate(0)).toList());
    Set<Edge> chosen = new HashSet<>();
    for (int node = 0; node < positions.size(); node++) {
      TopologyPlanner planner = new TopologyPlanner(node, 3, settings);
      reports.forEach(planner::hear);
      TopologyPlanner.Plan plan = planner.plan(0);
      network.node(node).setLocalTopology(plan.topology());
      for (Neighbour peer : plan.peers()) {
        chosen.add(new Edge(node, peer.address()));
        if (chosen.contains(new Edge(peer.address(), node))) {
          network.link(node, peer.address());
        }
      }
    }
    return network;
  }

  /** A planar network with links of any length and degree, unlike any unit disk graph. */
  public static TestNetwork arbitraryPlanar(RoutingProtocol protocol, int seed) {
    Random random = new Random(seed);
    TestNetwork network = TestNetwork.directional(protocol).place(Layouts.seeded(seed, 20));
    for (int attempt = 0; attempt < 60; attempt++) {
      linkIfPlanar(network, random);
    }
    return network;
  }

  /** Links a random pair, unless that link would cross another. */
  public static void linkIfPlanar(TestNetwork network, Random random) {
    Edge edge = new Edge(random.nextInt(network.size()), random.nextInt(network.size()));
    Community all = community(network);
    if (edge.a() != edge.b()
        && edges(network).stream().noneMatch(other -> all.cross(edge, other))) {
      network.link(edge.a(), edge.b());
    }
  }

  /** Tells every node of all nodes, and of the links as they are now. */
  public static TestNetwork shareTopology(TestNetwork network) {
    LocalTopology whole = new LocalTopology(community(network), edges(network), 288_000);
    IntStream.range(0, network.size()).forEach(node -> network.node(node).setLocalTopology(whole));
    return network;
  }

  public static List<Edge> edges(TestNetwork network) {
    return IntStream.range(0, network.size())
        .boxed()
        .flatMap(a -> network.neighbours(a).stream().filter(b -> a < b).map(b -> new Edge(a, b)))
        .toList();
  }

  /** A node, and all nodes to which it has a path. */
  public static Set<Integer> connectedTo(TestNetwork network, int node) {
    Set<Integer> seen = new HashSet<>(List.of(node));
    Deque<Integer> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      network.neighbours(open.pop()).stream().filter(seen::add).forEach(open::add);
    }
    return seen;
  }

  /** Starts the routers, and follows one packet to its end. */
  public static PacketTrace route(TestNetwork network, int from, int to, int hopLimit) {
    return follow(network.setHopLimit(hopLimit).start(), from, to);
  }

  public static void assertDelivered(PacketTrace packet, Integer... path) {
    assertThat(packet.path()).containsExactly(path);
    assertThat(packet.isDelivered()).as("%s", packet).isTrue();
  }

  public static void assertDropped(PacketTrace packet, DropReason reason, Integer... path) {
    assertThat(packet.path()).containsExactly(path);
    assertThat(packet.dropReason()).isEqualTo(reason);
  }

  /** Asserts that packets arrive between connected pairs, and find no route between all others. */
  public static void assertDeliversExactlyWhereConnected(TestNetwork network, String description) {
    network.setHopLimit(0xffff).start();
    for (int from = 0; from < network.size(); from += 3) {
      Set<Integer> connected = connectedTo(network, from);
      for (int to = 0; to < network.size(); to++) {
        if (to != from) {
          assertThat(follow(network, from, to).dropReason())
              .as("%s, %d to %d", description, from, to)
              .isEqualTo(connected.contains(to) ? null : DropReason.NO_ROUTE);
        }
      }
    }
  }

  private static PacketTrace follow(TestNetwork network, int from, int to) {
    PacketTrace packet = network.clearHistory().trace(from, to);
    assertThat(network.transmissions())
        .as("frames sent on a link that does not exist")
        .allMatch(Transmission::hadLink);
    assertThat(network.deliveries().size() + network.drops().size())
        .as("ends of %s", packet)
        .isOne();
    network.assertPacketsAddUp();
    return packet;
  }

  private static Community community(TestNetwork network) {
    return Layouts.community(
        IntStream.range(0, network.size()).mapToObj(node -> network.node(node).position()).toList(),
        1e7);
  }
}
