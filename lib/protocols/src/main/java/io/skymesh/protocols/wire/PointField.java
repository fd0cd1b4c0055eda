package io.skymesh.protocols.wire;

import io.skymesh.core.geo.Vec3;
import java.nio.ByteBuffer;

/**
 * A point on the sphere as three signed 40-bit fractions. Its step, 12 micrometres on the ground,
 * is fine enough to keep the order that {@link io.skymesh.core.geo.Sphere#nudge} gives to nodes.
 */
public final class PointField {
  public static final int BYTES = 15;

  private static final double SCALE = (1L << 39) - 1;

  private PointField() {}

  public static void put(ByteBuffer out, Vec3 point) {
    putFraction(out, point.x());
    putFraction(out, point.y());
    putFraction(out, point.z());
  }

  public static Vec3 get(ByteBuffer in) {
    return new Vec3(fraction(in), fraction(in), fraction(in));
  }

  /** The point as a receiver will read it. Encoding the result again loses no more precision. */
  public static Vec3 rounded(Vec3 point) {
    return new Vec3(steps(point.x()) / SCALE, steps(point.y()) / SCALE, steps(point.z()) / SCALE);
  }

  /** Whether a decoded point lies on the unit sphere. */
  public static boolean isValid(Vec3 point) {
    return Math.abs(point.dot(point) - 1) < 1e-9;
  }

  private static long steps(double fraction) {
    return Math.round(fraction * SCALE);
  }

  private static void putFraction(ByteBuffer out, double fraction) {
    long steps = steps(fraction);
    out.putInt((int) (steps >> 8)).put((byte) steps);
  }

  private static double fraction(ByteBuffer in) {
    return (((long) in.getInt() << 8) | Byte.toUnsignedLong(in.get())) / SCALE;
  }
}
