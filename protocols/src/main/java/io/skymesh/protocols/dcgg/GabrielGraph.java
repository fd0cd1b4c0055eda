package io.skymesh.protocols.dcgg;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the pairs whose diametral circle holds no other member. */
final class GabrielGraph {
  private GabrielGraph() {}

  /** The Gabriel edges that are within reach. */
  static List<Edge> edges(Community community) {
    Vec3[] sites = community.members().stream().map(m -> m.position().up()).toArray(Vec3[]::new);
    // A member's few closest neighbours rule out nearly all of its pairs, so each witness that is
    // found moves to the front of the order in which they are tried.
    int[] order = IntStream.range(0, sites.length).toArray();
    List<Edge> edges = new ArrayList<>();
    for (int a = 0; a < sites.length; a++) {
      for (int b = a + 1; b < sites.length; b++) {
        if (!hasWitness(sites, order, a, b) && community.canLink(new Edge(a, b))) {
          edges.add(new Edge(a, b));
        }
      }
    }
    return edges;
  }

  private static boolean hasWitness(Vec3[] sites, int[] order, int a, int b) {
    for (int i = 0; i < order.length; i++) {
      int c = order[i];
      if (c != a && c != b && Sphere.inGabrielCircle(sites[a], sites[b], sites[c])) {
        System.arraycopy(order, 0, order, 1, i);
        order[0] = c;
        return true;
      }
    }
    return false;
  }
}
