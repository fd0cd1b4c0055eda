package io.skymesh.protocols.planar;

import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A growing set of links that keeps within each member's terminals, and in which none cross. */
final class Selection {
  private final Community community;
  private final boolean mayCross;
  private final int[] free;
  private final List<Edge> chosen = new ArrayList<>();

  /**
   * Starts with no links.
   *
   * @param mayCross false if the edges that will be offered are known not to cross
   */
  Selection(Community community, boolean mayCross) {
    this.community = community;
    this.mayCross = mayCross;
    free = new int[community.members().size()];
    Arrays.setAll(free, member -> community.members().get(member).terminals());
  }

  /** From a planar graph: a spanning forest, and then the rest of its edges, longest first. */
  static List<Edge> forestAndRest(Community community, List<Edge> shortestFirst) {
    Selection selection = new Selection(community, false);
    selection.span(shortestFirst).reversed().forEach(selection::offer);
    return selection.chosen;
  }

  List<Edge> chosen() {
    return chosen;
  }

  /** Adds a spanning forest by Kruskal's algorithm, and returns the other edges in their order. */
  List<Edge> span(List<Edge> shortestFirst) {
    int[] parent = new int[free.length];
    Arrays.setAll(parent, member -> member);
    List<Edge> spare = new ArrayList<>();
    for (Edge edge : shortestFirst) {
      int rootA = root(parent, edge.a());
      int rootB = root(parent, edge.b());
      if (rootA != rootB && offer(edge)) {
        parent[rootA] = rootB;
      } else {
        spare.add(edge);
      }
    }
    return spare;
  }

  /** Adds an edge if both ends have a free terminal and it crosses no chosen edge. */
  boolean offer(Edge edge) {
    if (free[edge.a()] == 0 || free[edge.b()] == 0 || (mayCross && crossesChosen(edge))) {
      return false;
    }
    free[edge.a()]--;
    free[edge.b()]--;
    return chosen.add(edge);
  }

  private boolean crossesChosen(Edge edge) {
    for (Edge other : chosen) {
      if (community.cross(edge, other)) {
        return true;
      }
    }
    return false;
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
