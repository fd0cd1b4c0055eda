package io.skymesh.protocols.planar;

import io.skymesh.core.geo.Vec3;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The Delaunay triangulation of the whole sphere, by Guibas and Stolfi's divide and conquer in a
 * {@link StereographicPlane}. The point at infinity is joined to the hull of the others.
 *
 * <p>An edge is a number, and {@code edge ^ 1} is its way back. Those that leave a point form a
 * ring.
 */
final class Triangulation {
  private static final int AT_INFINITY = 0;
  private static final int GONE = -1;

  private final StereographicPlane plane;
  private final int[] order;
  private final int[] origin;
  private final int[] counterClockwise;
  private final int[] clockwise;
  private final int stripSize;
  private int used;
  private int firstFree = GONE;

  /** Takes an edge, and the third corners of the triangles to its left and right. */
  @FunctionalInterface
  interface Visitor {
    void edge(int from, int to, int left, int right);
  }

  /**
   * The hull's edges that leave its leftmost point counter-clockwise and its rightmost clockwise.
   */
  private record Hull(int left, int right) {}

  private Triangulation(Vec3[] points) {
    plane = new StereographicPlane(points);
    order = plane.sorted();
    stripSize = 4 * (int) Math.sqrt(order.length);
    origin = new int[6 * order.length];
    counterClockwise = new int[origin.length];
    clockwise = new int[origin.length];
  }

  /** Visits each edge once. If there are only two points, its own ends stand for the corners. */
  static void forEachEdge(Vec3[] points, Visitor visitor) {
    if (points.length > 1) {
      new Triangulation(points).visit(visitor);
    }
  }

  private void visit(Visitor visitor) {
    if (order.length < 2) {
      Arrays.stream(order).forEach(only -> visitor.edge(AT_INFINITY, only, only, only));
      return;
    }
    BitSet outer = new BitSet();
    BitSet joined = new BitSet();
    for (int e = buildStrips(0, order.length).right(); !outer.get(e); e = onLeftFace(e)) {
      outer.set(e);
      if (!joined.get(end(e))) {
        joined.set(end(e));
        visitor.edge(end(e), AT_INFINITY, origin[e], end(onLeftFace(e)));
      }
    }
    for (int e = 0; e < used; e += 2) {
      if (origin[e] != GONE) {
        visitor.edge(origin[e], end(e), corner(e, outer), corner(e ^ 1, outer));
      }
    }
  }

  private int corner(int edge, BitSet outer) {
    return outer.get(edge) ? AT_INFINITY : end(onLeftFace(edge));
  }

  /**
   * Cuts the points into upright strips, and builds each from the bottom up, as Dwyer does. The
   * parts that are merged are then about square, so far fewer edges are made only to be removed.
   */
  private Hull buildStrips(int from, int to) {
    if (to - from > stripSize) {
      int middle = (from + to) >>> 1;
      return merge(buildStrips(from, middle), buildStrips(middle, to));
    }
    int leftmost = order[from];
    int rightmost = order[to - 1];
    plane.sortUpwards(order, from, to);
    Hull upright = build(from, to);
    int left = upright.left();
    while (origin[left] != leftmost) {
      left = counterClockwise[left ^ 1];
    }
    int right = upright.right();
    while (origin[right] != rightmost) {
      right = onLeftFace(right);
    }
    return new Hull(left, right);
  }

  private Hull build(int from, int to) {
    if (to - from > 3) {
      int middle = (from + to) >>> 1;
      return merge(build(from, middle), build(middle, to));
    }
    int first = add(order[from], order[from + 1]);
    if (to - from == 2) {
      return new Hull(first, first ^ 1);
    }
    int second = add(order[from + 1], order[from + 2]);
    splice(first ^ 1, second);
    if (rightOf(order[from + 2], first)) {
      int closing = connect(second, first);
      return new Hull(closing ^ 1, closing);
    }
    if (rightOf(order[from + 2], first ^ 1)) {
      connect(second, first);
    }
    return new Hull(first, second ^ 1);
  }

  /** Finds the lower tangent of the two hulls, and merges the halves from there upwards. */
  private Hull merge(Hull west, Hull east) {
    int left = west.right();
    int right = east.left();
    while (true) {
      if (rightOf(origin[right], left ^ 1)) {
        left = onLeftFace(left);
      } else if (rightOf(origin[left], right)) {
        right = counterClockwise[right ^ 1];
      } else {
        break;
      }
    }
    int base = connect(right ^ 1, left);
    Hull whole =
        new Hull(
            origin[left] == origin[west.left()] ? base ^ 1 : west.left(),
            origin[right] == origin[east.right()] ? base : east.right());
    while (true) {
      left = candidate(base, counterClockwise[base ^ 1], counterClockwise);
      right = candidate(base, clockwise[base], clockwise);
      if (left == GONE && right == GONE) {
        return whole;
      }
      boolean goRight =
          left == GONE
              || (right != GONE
                  && plane.inCircle(end(left), origin[left], origin[right], end(right)));
      base = goRight ? connect(right, base ^ 1) : connect(base ^ 1, left ^ 1);
    }
  }

  /**
   * The edge on one side that could close a triangle over the base, after removing those that
   * cannot stay.
   */
  private int candidate(int base, int first, int[] ring) {
    if (!rightOf(end(first), base)) {
      return GONE;
    }
    int edge = first;
    while (plane.inCircle(end(base), origin[base], end(edge), end(ring[edge]))) {
      int next = ring[edge];
      remove(edge);
      edge = next;
    }
    return edge == first || rightOf(end(edge), base) ? edge : GONE;
  }

  private boolean rightOf(int point, int edge) {
    return plane.turnsLeft(point, end(edge), origin[edge]);
  }

  private int end(int edge) {
    return origin[edge ^ 1];
  }

  private int onLeftFace(int edge) {
    return clockwise[edge ^ 1];
  }

  private int add(int from, int to) {
    int edge = firstFree;
    if (edge == GONE) {
      edge = used;
      used += 2;
    } else {
      firstFree = clockwise[edge];
    }
    origin[edge] = from;
    origin[edge ^ 1] = to;
    follow(edge, edge);
    follow(edge ^ 1, edge ^ 1);
    return edge;
  }

  /** Adds an edge from the end of one to the origin of another. */
  private int connect(int before, int after) {
    int edge = add(end(before), origin[after]);
    splice(edge, onLeftFace(before));
    splice(edge ^ 1, after);
    return edge;
  }

  private void remove(int edge) {
    splice(edge, clockwise[edge]);
    splice(edge ^ 1, clockwise[edge ^ 1]);
    int pair = edge & ~1;
    origin[pair] = GONE;
    clockwise[pair] = firstFree;
    firstFree = pair;
  }

  /** Joins the rings of two edges, or parts them if they are one. */
  private void splice(int a, int b) {
    int afterA = counterClockwise[a];
    follow(a, counterClockwise[b]);
    follow(b, afterA);
  }

  private void follow(int edge, int next) {
    counterClockwise[edge] = next;
    clockwise[next] = edge;
  }
}
