package io.skymesh.core.geo;

import io.skymesh.core.Seeds;
import org.jspecify.annotations.Nullable;

/**
 * Plane geometry, done on the unit sphere so that every node gets the same answer and neither the
 * antimeridian nor a pole is special. A point is a unit vector; a line is a great circle.
 */
public final class Sphere {
  /** The earth's mean radius. */
  public static final double RADIUS_M = 6_371_008.8;

  private static final double NUDGE_RAD = 0.01 / RADIUS_M;

  private Sphere() {}

  /** The chord between two points, in metres. It orders pairs as the great-circle distance does. */
  public static double chordM(Vec3 a, Vec3 b) {
    return a.distanceTo(b) * RADIUS_M;
  }

  /** Positive if c is left of the line from a to b, seen from above; negative if right of it. */
  public static double side(Vec3 a, Vec3 b, Vec3 c) {
    return b.minus(a).cross(c.minus(a)).dot(a);
  }

  /** Where the arcs ab and cd cross, or null. Arcs that only touch do not cross. */
  public static @Nullable Vec3 crossing(Vec3 a, Vec3 b, Vec3 c, Vec3 d) {
    double sideA = side(c, d, a);
    double sideB = side(c, d, b);
    if (sideA * sideB >= 0) {
      return null;
    }
    // Great circles meet twice. These signs hold only if both arcs contain the same meeting point.
    if (sideA * side(a, b, d) <= 0 || sideB * side(a, b, c) <= 0) {
      return null;
    }
    return a.plus(b.minus(a).times(sideA / (sideA - sideB))).unit();
  }

  /**
   * The closest distance between the arc ab and the point c, as a chord. It is infinite if the
   * closest point is one of the arc's ends.
   */
  public static double passingM(Vec3 a, Vec3 b, Vec3 c) {
    Vec3 normal = a.cross(b.minus(a)).unit();
    Vec3 offset = c.minus(a);
    if (offset.dot(normal.cross(a)) <= 0 || c.minus(b).dot(normal.cross(b)) >= 0) {
      return Double.POSITIVE_INFINITY;
    }
    return chordM(c.minus(normal.times(offset.dot(normal))).unit(), c.unit());
  }

  /** The unit vector that points east. At a pole it is the one of longitude 0. */
  public static Vec3 east(Vec3 at) {
    return at.x() == 0 && at.y() == 0 ? new Vec3(0, 1, 0) : new Vec3(-at.y(), at.x(), 0).unit();
  }

  public static Vec3 north(Vec3 at) {
    return at.cross(east(at));
  }

  /**
   * The direction from one point to another as a number in [0, 4) that grows counter-clockwise from
   * east. It orders directions as their angles do, without trigonometry.
   */
  public static double direction(Vec3 from, Vec3 to) {
    Vec3 east = east(from);
    return direction(to.minus(from), east, from.cross(east));
  }

  /** The same for an offset from a point whose east and north are known. */
  public static double direction(Vec3 offset, Vec3 east, Vec3 north) {
    double e = offset.dot(east);
    double n = offset.dot(north);
    double size = Math.abs(e) + Math.abs(n);
    if (size == 0) {
      return 0;
    }
    double direction = n >= 0 ? 1 - e / size : 3 + e / size;
    return direction == 4 ? 0 : direction;
  }

  /** The unit tangent at a that points towards b. It is zero if the two points are the same. */
  public static Vec3 tangent(Vec3 a, Vec3 b) {
    Vec3 offset = b.minus(a);
    return offset.minus(a.times(offset.dot(a))).unit();
  }

  /** The point that is reached from a by travelling an angle along one of its unit tangents. */
  public static Vec3 travel(Vec3 a, Vec3 tangent, double angleRad) {
    return a.times(StrictMath.cos(angleRad)).plus(tangent.times(StrictMath.sin(angleRad)));
  }

  /**
   * Moves a point by at most a centimetre east and north, by an amount that depends on the node's
   * id alone. That breaks ties among coincident, collinear and cocircular nodes in the same way for
   * every predicate on every node.
   */
  public static Vec3 nudge(Vec3 point, String nodeId) {
    long key = Seeds.key(0, nodeId);
    double e = (2 * Seeds.uniform(Seeds.mix(key, 0)) - 1) * NUDGE_RAD;
    double n = (2 * Seeds.uniform(Seeds.mix(key, 1)) - 1) * NUDGE_RAD;
    return point.plus(east(point).times(e)).plus(north(point).times(n)).unit();
  }
}
