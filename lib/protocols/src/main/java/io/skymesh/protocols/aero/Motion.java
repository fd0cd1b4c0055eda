package io.skymesh.protocols.aero;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Where a node was and how it flew. Big-endian: time in ms (4), unit vector (3 floats), altitude in
 * m (float), and velocity over the ground in quarters of m/s (3 x 2).
 *
 * @param velocity in m/s, at the earth's radius
 */
record Motion(long timeNs, Vec3 up, double altM, Vec3 velocity) {
  static final int BYTES = 26;
  private static final double STEPS_PER_MPS = 4;
  private static final long VELOCITY_NS = 100 * Nanos.MILLISECOND;

  static Motion of(long timeNs, Fix fix, Vec3 drift) {
    return new Motion(timeNs, fix.up(), fix.altM(), drift.times(Sphere.RADIUS_M));
  }

  /** The motion of a node that is at two positions, the given time apart. */
  static Motion between(long timeNs, Fix first, Fix second, long apartNs) {
    return of(timeNs, first, second.up().minus(first.up()).times(1 / Nanos.toSeconds(apartNs)));
  }

  /**
   * The motion of a node whose flight plan this node has, measured over the recent past. It is null
   * if that node is absent.
   */
  static @Nullable Motion tracked(RouterContext node, int address) {
    Fix now = node.plannedPosition(address, node.nowNs());
    Fix before = node.plannedPosition(address, node.nowNs() - VELOCITY_NS);
    return now == null
        ? null
        : between(node.nowNs(), now, before == null ? now : before, -VELOCITY_NS);
  }

  /** Null if the field is empty or makes no sense. */
  static @Nullable Motion read(ByteBuffer in) {
    long timeNs = TimestampField.get(in);
    Vec3 up = new Vec3(in.getFloat(), in.getFloat(), in.getFloat());
    float altM = in.getFloat();
    Vec3 velocity = new Vec3(in.getShort(), in.getShort(), in.getShort()).times(1 / STEPS_PER_MPS);
    return Math.abs(up.dot(up) - 1) < 1e-5 && Float.isFinite(altM)
        ? new Motion(timeNs, up, altM, velocity)
        : null;
  }

  static void put(ByteBuffer out, @Nullable Motion motion) {
    if (motion == null) {
      out.put(new byte[BYTES]);
      return;
    }
    TimestampField.put(out, motion.timeNs);
    out.putFloat((float) motion.up.x())
        .putFloat((float) motion.up.y())
        .putFloat((float) motion.up.z())
        .putFloat((float) motion.altM);
    out.putShort(steps(motion.velocity.x()))
        .putShort(steps(motion.velocity.y()))
        .putShort(steps(motion.velocity.z()));
  }

  static @Nullable Motion newer(@Nullable Motion a, @Nullable Motion b) {
    return a == null || (b != null && b.timeNs > a.timeNs) ? b : a;
  }

  /** The position at another time, if the node flies straight and level. */
  Fix at(long whenNs) {
    return Fix.of(
        up.plus(velocity.times(Nanos.toSeconds(whenNs - timeNs) / Sphere.RADIUS_M)).unit(), altM);
  }

  /**
   * The seconds until the node is in range of a target. The result is 0 if it is in range already,
   * and infinite if it does not get closer.
   */
  double timeToIntercept(Motion target, double rangeM, long nowNs) {
    Vec3 towards = target.at(nowNs).ecef().minus(at(nowNs).ecef());
    double beyondM = towards.length() - rangeM;
    double closingMps = velocity.minus(target.velocity).dot(towards.unit());
    return beyondM <= 0 ? 0 : closingMps > 0 ? beyondM / closingMps : Double.POSITIVE_INFINITY;
  }

  private static short steps(double mps) {
    return (short) Math.clamp(Math.round(mps * STEPS_PER_MPS), Short.MIN_VALUE, Short.MAX_VALUE);
  }
}
