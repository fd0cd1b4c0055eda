package io.skymesh.channel.model.directional;

import io.skymesh.channel.model.fleet.Fleet;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import org.jspecify.annotations.Nullable;

/** Where one terminal points. It turns to a new target at the slew rate, and then tracks it. */
public final class Gimbal {
  private final Fleet fleet;
  private final int node;
  private final double slewDegPerS;
  private int target = AirMessage.NOBODY;
  private long slewStartNs;
  private long slewEndNs;

  /** Where it pointed when it was last commanded; null until then, when it faces the nose. */
  private @Nullable Vec3 origin;

  /** The direction of the target when both were last seen. */
  private @Nullable Vec3 lastSeen;

  Gimbal(Fleet fleet, int node, double slewDegPerS) {
    this.fleet = fleet;
    this.node = node;
    this.slewDegPerS = slewDegPerS;
  }

  public int target() {
    return target;
  }

  /** When it is, or was, on target. */
  public long settledNs() {
    return slewEndNs;
  }

  void turnTo(int newTarget, long timeNs) {
    Vec3 from = directionAt(timeNs);
    target = newTarget;
    Vec3 to = towardsTarget(timeNs);
    origin = from;
    lastSeen = to;
    slewStartNs = timeNs;
    double angleDeg = from == null || to == null ? 0 : Math.toDegrees(from.angleRad(to));
    slewEndNs = timeNs + Nanos.ofSeconds(angleDeg / slewDegPerS);
  }

  /** Notes the target's direction, which is where the terminal stays if the target vanishes. */
  void track(Fix own, Fix other) {
    lastSeen = other.ecef().minus(own.ecef()).unit();
  }

  /** A unit vector in earth-fixed axes, or null if that is not known. An idle terminal holds it. */
  public @Nullable Vec3 directionAt(long timeNs) {
    Vec3 seen = towardsTarget(timeNs);
    Vec3 to = seen == null ? lastSeen : seen;
    if (to == null) {
      Attitude attitude = fleet.trajectory(node).attitudeAt(timeNs);
      return origin != null || attitude == null ? origin : attitude.nose();
    }
    if (timeNs >= slewEndNs || origin == null) {
      return to;
    }
    double share = (double) (timeNs - slewStartNs) / (slewEndNs - slewStartNs);
    return Sphere.travel(origin, Sphere.tangent(origin, to), origin.angleRad(to) * share);
  }

  private @Nullable Vec3 towardsTarget(long timeNs) {
    Fix own = fleet.fixAt(node, timeNs);
    Fix other = target == AirMessage.NOBODY ? null : fleet.fixAt(target, timeNs);
    return own == null || other == null || own.distanceM(other) == 0
        ? null
        : other.ecef().minus(own.ecef()).unit();
  }
}
