package io.skymesh.protocols.dcgg;

import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * From the Gabriel edges that are within reach, takes a spanning forest shortest first, and then
 * the rest longest first, always within each member's terminals. Gabriel edges never cross, so the
 * forest needs no test for that.
 */
public final class DcGg implements TopologyAlgorithm {
  private record Measured(Edge edge, double lengthM) {}

  @Override
  public String name() {
    return "dc-gg";
  }

  @Override
  public List<Edge> connect(Community community) {
    List<Edge> candidates =
        GabrielGraph.edges(community).stream()
            .map(edge -> new Measured(edge, community.lengthM(edge)))
            .sorted(Comparator.comparingDouble(Measured::lengthM))
            .map(Measured::edge)
            .toList();

    int[] free = community.members().stream().mapToInt(Community.Member::terminals).toArray();
    int[] parent = IntStream.range(0, free.length).toArray();
    List<Edge> chosen = new ArrayList<>();
    List<Edge> spare = new ArrayList<>();
    for (Edge edge : candidates) {
      int rootA = root(parent, edge.a());
      int rootB = root(parent, edge.b());
      if (rootA != rootB && take(edge, free, chosen)) {
        parent[rootA] = rootB;
      } else {
        spare.add(edge);
      }
    }
    for (Edge edge : spare.reversed()) {
      take(edge, free, chosen);
    }
    return chosen;
  }

  private static boolean take(Edge edge, int[] free, List<Edge> chosen) {
    if (free[edge.a()] == 0 || free[edge.b()] == 0) {
      return false;
    }
    free[edge.a()]--;
    free[edge.b()]--;
    return chosen.add(edge);
  }

  private static int root(int[] parent, int member) {
    int at = member;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
