package io.skymesh.protocols.planar;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The graphs from which links are chosen. Each has only edges that can link, shortest first. */
final class Candidates {
  private final Community community;
  private final Vec3[] sites;
  private Edge[] found;
  private double[] lengthsM;
  private int count;

  private Candidates(Community community) {
    this.community = community;
    sites = new Vec3[community.members().size()];
    for (int i = 0; i < sites.length; i++) {
      sites[i] = community.site(i);
    }
    found = new Edge[3 * sites.length];
    lengthsM = new double[found.length];
  }

  static List<Edge> all(Community community) {
    Candidates graph = new Candidates(community);
    for (int b = 0; b < graph.sites.length; b++) {
      for (int a = 0; a < b; a++) {
        graph.offer(a, b);
      }
    }
    return graph.shortestFirst();
  }

  /**
   * The Delaunay edges: the sides of triangles whose circumcircle is empty. Triangles that span the
   * far side of the earth are left out.
   */
  static List<Edge> delaunay(Community community) {
    Candidates graph = new Candidates(community);
    Vec3[] sites = graph.sites;
    Triangulation.forEachEdge(
        sites,
        (a, b, left, right) -> {
          if (Sphere.side(sites[a], sites[b], sites[left]) >= 0
              || Sphere.side(sites[a], sites[b], sites[right]) <= 0) {
            graph.offer(a, b);
          }
        });
    return graph.shortestFirst();
  }

  /**
   * The Gabriel edges: the pairs whose diametral circle is empty. Only the corners of the two
   * triangles beside an edge need to be tested.
   */
  static List<Edge> gabriel(Community community) {
    Candidates graph = new Candidates(community);
    Triangulation.forEachEdge(
        graph.sites,
        (a, b, left, right) -> {
          if (!graph.inDiametralCircle(left, a, b) && !graph.inDiametralCircle(right, a, b)) {
            graph.offer(a, b);
          }
        });
    return graph.shortestFirst();
  }

  /**
   * A point inside the circle sees the edge's ends at an obtuse angle, on the sphere as in the
   * plane.
   */
  private boolean inDiametralCircle(int c, int a, int b) {
    return c != a && c != b && sites[a].minus(sites[c]).dot(sites[b].minus(sites[c])) <= 0;
  }

  private void offer(int a, int b) {
    Edge edge = new Edge(Math.min(a, b), Math.max(a, b));
    if (community.canLink(edge)) {
      if (count == found.length) {
        found = Arrays.copyOf(found, 2 * count);
        lengthsM = Arrays.copyOf(lengthsM, 2 * count);
      }
      found[count] = edge;
      lengthsM[count++] = Sphere.chordM(sites[edge.a()], sites[edge.b()]);
    }
  }

  private List<Edge> shortestFirst() {
    List<Edge> edges = new ArrayList<>(count);
    for (int index : SortedOrder.of(lengthsM, count, this::compare)) {
      edges.add(found[index]);
    }
    return edges;
  }

  /** Ties are broken by the members' order, which is the same in every community. */
  private int compare(int p, int q) {
    if (lengthsM[p] != lengthsM[q]) {
      return lengthsM[p] < lengthsM[q] ? -1 : 1;
    }
    return found[p].a() != found[q].a() ? found[p].a() - found[q].a() : found[p].b() - found[q].b();
  }
}
