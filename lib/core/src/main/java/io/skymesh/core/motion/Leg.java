package io.skymesh.core.motion;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import org.jspecify.annotations.Nullable;

/** A {@link Segment} with the values that interpolation needs computed in advance. */
final class Leg {
  private static final long VELOCITY_STEP_NS = 10 * Nanos.MILLISECOND;

  /** The largest radius of curvature of the ellipsoid, rounded up. */
  private static final double LARGEST_RADIUS_M = 6_400_000;

  final long startNs;
  long endNs;

  /** Whether an order placed the node at the start of this leg, so that it did not fly there. */
  boolean afterJump;

  private final long lengthNs;
  private final Fix start;
  private final Vec3 tangent;
  private final double angleRad;
  private final double climbM;
  private final double bankRad;
  private final double restHeadingRad;
  private final Attitude.@Nullable Angles angles;

  Leg(Segment segment) {
    startNs = segment.startNs();
    endNs = segment.endNs();
    lengthNs = endNs - startNs;
    start = segment.from().fix();
    Vec3 end = segment.to().up();
    angleRad = start.up().angleRad(end);
    Vec3 towardsEnd = Sphere.tangent(start.up(), end);
    // Between antipodes all directions are equally short, and the computed tangent is only rounding
    // noise.
    tangent = Math.PI - angleRad < 1e-9 ? Sphere.north(start.up()) : towardsEnd;
    climbM = segment.to().altM() - start.altM();
    bankRad = segment.bankRad();
    restHeadingRad = segment.restHeadingRad();
    angles = segment.angles();
  }

  Fix fixAt(long timeNs) {
    if (angleRad == 0 && climbM == 0) {
      return start;
    }
    double share = share(timeNs - startNs);
    return Fix.of(
        Sphere.travel(start.up(), tangent, angleRad * share), start.altM() + climbM * share);
  }

  double altAt(long timeNs) {
    return start.altM() + climbM * share(timeNs - startNs);
  }

  Attitude attitudeAt(long timeNs) {
    if (angles != null) {
      return Attitude.of(fixAt(timeNs).up(), angles);
    }
    Vec3 step =
        fixAt(timeNs + VELOCITY_STEP_NS).ecef().minus(fixAt(timeNs - VELOCITY_STEP_NS).ecef());
    Vec3 velocityMps = step.times(1 / Nanos.toSeconds(2 * VELOCITY_STEP_NS));
    return Attitude.of(fixAt(timeNs).up(), velocityMps, bankRad, restHeadingRad);
  }

  /** An upper bound of the distance flown in a span of time. */
  double travelBoundM(long spanNs) {
    double radiusM = LARGEST_RADIUS_M + Math.abs(start.altM()) + Math.abs(climbM);
    return (angleRad * radiusM + Math.abs(climbM)) * share(spanNs);
  }

  private double share(long spanNs) {
    return (double) spanNs / lengthNs;
  }

  boolean isJump() {
    return lengthNs < Nanos.MICROSECOND;
  }
}
