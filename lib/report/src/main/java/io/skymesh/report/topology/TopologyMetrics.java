package io.skymesh.report.topology;

import io.skymesh.core.Text;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.topology.Edge;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The measures of a topology, as docs/models/topology.md defines them. A mean or share of nothing
 * is 0.
 *
 * @param changedPerS null if no node is present a second later, or none has moved
 */
public record TopologyMetrics(
    String algorithm,
    int nodes,
    long pairsInRange,
    int connections,
    int oneWay,
    double oneWayShare,
    long crossings,
    int terminals,
    double terminalsUsedShare,
    double terminalsConnectedShare,
    double meanLengthKm,
    double meanHops,
    double hopStretch,
    int hopSources,
    double joinedPairsShare,
    double joinedPairsRatio,
    @Nullable Double changedPerS,
    double planMs) {

  /** In a larger network, hops are counted from a sample of the nodes. */
  private static final int MAX_FOR_ALL_PAIRS = 3_000;

  private static final int SAMPLED_SOURCES = 500;

  private record Hops(double mean, double stretch, int sources) {}

  /** Measures a topology, and how much of it has changed by a placement one second later. */
  public static TopologyMetrics of(TopologySnapshot topology, NodePlacement later) {
    NodePlacement placement = topology.placement();
    int nodes = placement.nodes().size();
    int connections = topology.connections().size();
    int terminals = placement.nodes().stream().mapToInt(NodePlacement.Node::terminals).sum();
    Graph formed = Graph.of(nodes, topology.connections());
    Graph possible = Graph.inReach(placement);
    Hops hops = hops(formed, possible);
    boolean moves =
        !later.nodes().isEmpty()
            && (!later.nodes().equals(placement.nodes()) || !placement.weather().isEmpty());
    return new TopologyMetrics(
        placement.planning().algorithm().name(),
        nodes,
        possible.edges(),
        connections,
        topology.oneWay().size(),
        ratio(topology.oneWay().size(), topology.pointing()),
        crossings(topology),
        terminals,
        ratio(topology.pointing(), terminals),
        ratio(2.0 * connections, terminals),
        topology.connections().stream().mapToDouble(topology::lengthM).average().orElse(0) / 1000,
        hops.mean(),
        hops.stretch(),
        hops.sources(),
        ratio((double) formed.joinedPairs(), nodes * (nodes - 1) / 2.0),
        ratio((double) formed.joinedPairs(), (double) possible.joinedPairs()),
        moves ? changed(topology, TopologySnapshot.form(later)) : null,
        ratio(topology.planningNs() / 1e6, nodes));
  }

  public String text() {
    return Text.format(
        """
        %s on %s, with %s in range
          connections  %,d, of a mean %.1f km; %s
          one-way      %,d (%.2f%% of the terminals in use)
          terminals    %,d: %.1f%% in use, %.1f%% connected
          joined       %.2f%% of all pairs, %.2f%% of those that could be
          hops         mean %.1f, %.2f times those with all in range linked%s
          changes      %s
          planning     %.2f ms a node
        """,
        algorithm,
        Text.count(nodes, "node"),
        Text.count(pairsInRange, "pair"),
        connections,
        meanLengthKm,
        Text.count(crossings, "crossing"),
        oneWay,
        100 * oneWayShare,
        terminals,
        100 * terminalsUsedShare,
        100 * terminalsConnectedShare,
        100 * joinedPairsShare,
        100 * joinedPairsRatio,
        meanHops,
        hopStretch,
        hopSources == nodes ? "" : " (from " + hopSources + " of the nodes)",
        changedPerS == null
            ? "no motion in the next second"
            : Text.format("%.2f%% of the connections in the next second", 100 * changedPerS),
        planMs);
  }

  private static Hops hops(Graph formed, Graph possible) {
    int nodes = formed.links().length;
    int sources = nodes <= MAX_FOR_ALL_PAIRS ? nodes : SAMPLED_SOURCES;
    double total = 0;
    double stretch = 0;
    double pairs = 0;
    for (int i = 0; i < sources; i++) {
      int[] hops = formed.hopsFrom(i * nodes / sources);
      int[] fewest = possible.hopsFrom(i * nodes / sources);
      for (int to = 0; to < nodes; to++) {
        if (hops[to] > 0) {
          total += hops[to];
          stretch += (double) hops[to] / fewest[to];
          pairs++;
        }
      }
    }
    return new Hops(ratio(total, pairs), ratio(stretch, pairs), sources);
  }

  private static long crossings(TopologySnapshot topology) {
    List<Vec3> sites = topology.sites();
    List<Edge> edges =
        topology.connections().stream()
            .sorted(Comparator.comparingDouble(edge -> sites.get(edge.a()).z()))
            .toList();
    double longest =
        edges.stream()
            .mapToDouble(edge -> sites.get(edge.a()).distanceTo(sites.get(edge.b())))
            .max()
            .orElse(0);
    long crossings = 0;
    for (int i = 0; i < edges.size(); i++) {
      Edge p = edges.get(i);
      for (Edge q : edges.subList(i + 1, edges.size())) {
        if (sites.get(q.a()).z() - sites.get(p.a()).z() > 2 * longest) {
          break;
        }
        boolean apart = !p.touches(q.a()) && !p.touches(q.b());
        crossings +=
            apart
                    && Sphere.crossing(
                            sites.get(p.a()), sites.get(p.b()), sites.get(q.a()), sites.get(q.b()))
                        != null
                ? 1
                : 0;
      }
    }
    return crossings;
  }

  private static double changed(TopologySnapshot before, TopologySnapshot after) {
    Set<List<String>> old = named(before);
    Set<List<String>> current = named(after);
    long kept = old.stream().filter(current::contains).count();
    return ratio(old.size() + current.size() - 2.0 * kept, old.size());
  }

  private static Set<List<String>> named(TopologySnapshot topology) {
    return topology.connections().stream()
        .map(edge -> List.of(topology.id(edge.a()), topology.id(edge.b())))
        .collect(Collectors.toSet());
  }

  private static double ratio(double part, double whole) {
    return whole == 0 ? 0 : part / whole;
  }
}
