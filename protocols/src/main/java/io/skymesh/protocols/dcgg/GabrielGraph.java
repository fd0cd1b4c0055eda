package io.skymesh.protocols.dcgg;

import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the pairs whose diametral circle holds no other member.
 *
 * <p>Seen from a, member c is in the circle of a and b exactly if {@code c.c <= c.b}, on the sphere
 * as in the plane. So the nearest member rules out nearly half of all others, the nearest of the
 * rest as many again, and only the handful that survive need the full test.
 */
final class GabrielGraph {

  // Each member's offset from the one whose edges are being found, and its square.
  private final double[] x;
  private final double[] y;
  private final double[] z;
  private final double[] square;

  private GabrielGraph(int members) {
    x = new double[members];
    y = new double[members];
    z = new double[members];
    square = new double[members];
  }

  /** The Gabriel edges that are within reach. Each is judged from its end of lower address. */
  static List<Edge> edges(Community community) {
    GabrielGraph graph = new GabrielGraph(community.members().size());
    Vec3[] sites = community.members().stream().map(m -> m.position().up()).toArray(Vec3[]::new);
    int[] open = new int[sites.length];
    List<Edge> edges = new ArrayList<>();
    for (int a = 0; a < sites.length; a++) {
      int count = 0;
      for (int c = 0; c < sites.length; c++) {
        graph.setOffset(c, sites[a], sites[c]);
        if (c != a) {
          open[count++] = c;
        }
      }
      while (count > 0) {
        int b = graph.nearest(open, count);
        if (a < b && !graph.hasWitness(a, b) && community.canLink(new Edge(a, b))) {
          edges.add(new Edge(a, b));
        }
        count = graph.removeShadowed(open, count, b);
      }
    }
    return edges;
  }

  private void setOffset(int member, Vec3 from, Vec3 to) {
    x[member] = to.x() - from.x();
    y[member] = to.y() - from.y();
    z[member] = to.z() - from.z();
    square[member] = dot(member, member);
  }

  private int nearest(int[] open, int count) {
    int nearest = open[0];
    for (int i = 1; i < count; i++) {
      if (square[open[i]] < square[nearest]) {
        nearest = open[i];
      }
    }
    return nearest;
  }

  /** Removes c and all for which it is a witness, and gives how many are left. */
  private int removeShadowed(int[] open, int count, int c) {
    int left = 0;
    for (int i = 0; i < count; i++) {
      int b = open[i];
      open[left] = b;
      left += b == c || square[c] <= dot(c, b) ? 0 : 1;
    }
    return left;
  }

  private boolean hasWitness(int a, int b) {
    for (int c = 0; c < square.length; c++) {
      if (square[c] <= dot(c, b) && c != a && c != b) {
        return true;
      }
    }
    return false;
  }

  private double dot(int i, int j) {
    return x[i] * x[j] + y[i] * y[j] + z[i] * z[j];
  }
}
