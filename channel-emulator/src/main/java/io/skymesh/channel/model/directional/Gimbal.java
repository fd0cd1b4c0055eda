package io.skymesh.channel.model.directional;

import io.skymesh.channel.model.fleet.Fleet;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import org.jspecify.annotations.Nullable;

/**
 * The direction in which one terminal points. The gimbal turns to a new target at the slew rate,
 * and then tracks the target.
 */
public final class Gimbal {
  private final Fleet fleet;
  private final int node;
  private final double slewDegPerS;
  private int target = AirMessage.NOBODY;
  private long slewStartNs;
  private long slewEndNs;

  /**
   * The direction at the time of the last command. Before the first command it is null, and the
   * terminal faces the nose.
   */
  private @Nullable Vec3 origin;

  /** The direction of the target when both nodes were last present. */
  private @Nullable Vec3 lastSeen;

  Gimbal(Fleet fleet, int node, double slewDegPerS) {
    this.fleet = fleet;
    this.node = node;
    this.slewDegPerS = slewDegPerS;
  }

  public int target() {
    return target;
  }

  /** The time at which the current slew ends, which may be in the past. */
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

  /**
   * The direction as a unit vector in earth-fixed axes, or null if it is not known. An idle
   * terminal keeps its last direction.
   */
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
