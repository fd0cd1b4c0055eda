package io.skymesh.protocols.planar;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import java.math.BigDecimal;
import java.util.Arrays;

/**
 * A stereographic projection of the sphere from one of its points, which maps circles to circles.
 * The geometric tests are exact, because a triangulation whose tests contradict each other may
 * never end.
 */
final class StereographicPlane {
  /** A bound on the rounding error of either determinant, relative to the size of its terms. */
  private static final double DOUBT = 2e-15;

  private final double[] x;
  private final double[] y;

  /** The first point is the one at infinity. */
  StereographicPlane(Vec3[] points) {
    x = new double[points.length];
    y = new double[points.length];
    Vec3 pole = points[0].unit();
    Vec3 east = Sphere.east(pole);
    Vec3 north = Sphere.north(pole);
    for (int i = 0; i < points.length; i++) {
      Vec3 offset = points[i].unit().minus(pole);
      double scale = 1 / offset.dot(offset);
      x[i] = offset.dot(east) * scale;
      y[i] = -offset.dot(north) * scale;
    }
  }

  /** The finite points from left to right. Of several at one place, only the first is listed. */
  int[] sorted() {
    int[] order = SortedOrder.of(x, x.length, this::compare);
    int count = 0;
    for (int point : order) {
      if (!Double.isNaN(x[point]) && (count == 0 || compare(order[count - 1], point) != 0)) {
        order[count++] = point;
      }
    }
    return Arrays.copyOf(order, count);
  }

  /** Re-sorts a part of {@link #sorted}, from the bottom up and then from right to left. */
  void sortUpwards(int[] points, int from, int to) {
    int[] strip = Arrays.copyOfRange(points, from, to);
    double[] heights = new double[strip.length];
    for (int i = 0; i < strip.length; i++) {
      heights[i] = y[strip[i]];
    }
    int[] order =
        SortedOrder.of(
            heights,
            strip.length,
            (a, b) -> heights[a] != heights[b] ? Double.compare(heights[a], heights[b]) : b - a);
    for (int i = 0; i < strip.length; i++) {
      points[from + i] = strip[order[i]];
    }
  }

  private int compare(int a, int b) {
    return (int) Math.signum(x[a] != x[b] ? x[a] - x[b] : y[a] - y[b]);
  }

  /** Whether a, b, c turn counter-clockwise. */
  boolean turnsLeft(int a, int b, int c) {
    if (a == b || b == c || a == c) {
      return false;
    }
    double plus = (x[a] - x[c]) * (y[b] - y[c]);
    double minus = (y[a] - y[c]) * (x[b] - x[c]);
    return Math.abs(plus - minus) > DOUBT * (Math.abs(plus) + Math.abs(minus))
        ? plus > minus
        : exactCross(a, b, c).signum() > 0;
  }

  /** Whether d is strictly inside the circle through a, b, c, which turn counter-clockwise. */
  boolean inCircle(int a, int b, int c, int d) {
    if (d == a || d == b || d == c) {
      return false;
    }
    double ax = x[a] - x[d];
    double ay = y[a] - y[d];
    double bx = x[b] - x[d];
    double by = y[b] - y[d];
    double cx = x[c] - x[d];
    double cy = y[c] - y[d];
    double a2 = ax * ax + ay * ay;
    double b2 = bx * bx + by * by;
    double c2 = cx * cx + cy * cy;
    double sum = a2 * (bx * cy - by * cx) + b2 * (cx * ay - cy * ax) + c2 * (ax * by - ay * bx);
    // A bound on the size of the terms, because |p q| is at most (p p + q q) / 2.
    double size = a2 * b2 + b2 * c2 + c2 * a2;
    if (Math.abs(sum) > DOUBT * size) {
      return sum > 0;
    }
    return exactTerm(a, b, c, d).add(exactTerm(b, c, a, d)).add(exactTerm(c, a, b, d)).signum() > 0;
  }

  private BigDecimal exactTerm(int a, int b, int c, int origin) {
    return gap(x, a, origin)
        .pow(2)
        .add(gap(y, a, origin).pow(2))
        .multiply(exactCross(b, c, origin));
  }

  private BigDecimal exactCross(int a, int b, int origin) {
    return gap(x, a, origin)
        .multiply(gap(y, b, origin))
        .subtract(gap(y, a, origin).multiply(gap(x, b, origin)));
  }

  private static BigDecimal gap(double[] axis, int point, int origin) {
    return new BigDecimal(axis[point]).subtract(new BigDecimal(axis[origin]));
  }
}
