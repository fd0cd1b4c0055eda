package io.skymesh.testkit;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;

/**
 * Straight flight on the kit's flat map, whose origin is at latitude 0 and longitude 0.
 *
 * @param startS the time at which the node is at {@code xKm} and {@code yKm}
 */
record FlatMotion(double startS, double xKm, double yKm, double eastKmPerS, double northKmPerS) {
  /** WGS84's radii of curvature at the origin, which make the map's kilometres true ones. */
  private static final double EAST_RADIUS_KM = 6378.137;

  private static final double NORTH_RADIUS_KM = 6335.44;

  static Fix position(double xKm, double yKm) {
    return new GeoPoint(
            Math.toDegrees(yKm / NORTH_RADIUS_KM), Math.toDegrees(xKm / EAST_RADIUS_KM), 0)
        .fix();
  }

  Fix positionAt(double timeS) {
    return position(xKmAt(timeS), yKmAt(timeS));
  }

  /** How much the position's unit vector changes in a second. */
  Vec3 driftAt(double timeS) {
    Vec3 up = positionAt(timeS).up();
    return Sphere.east(up)
        .times(eastKmPerS / EAST_RADIUS_KM)
        .plus(Sphere.north(up).times(northKmPerS / NORTH_RADIUS_KM));
  }

  FlatMotion withPosition(double timeS, double newXKm, double newYKm) {
    return new FlatMotion(timeS, newXKm, newYKm, eastKmPerS, northKmPerS);
  }

  FlatMotion withVelocity(double timeS, double newEastKmPerS, double newNorthKmPerS) {
    return new FlatMotion(timeS, xKmAt(timeS), yKmAt(timeS), newEastKmPerS, newNorthKmPerS);
  }

  private double xKmAt(double timeS) {
    return xKm + eastKmPerS * (timeS - startS);
  }

  private double yKmAt(double timeS) {
    return yKm + northKmPerS * (timeS - startS);
  }
}
