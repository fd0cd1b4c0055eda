package io.skymesh.core.geo;

/**
 * A position in the two forms that calculations need.
 *
 * @param up the ellipsoid's unit normal, which is the position's place on the {@link Sphere}
 * @param altM height above the WGS84 ellipsoid
 * @param ecef the point in space, in metres, for ranges and delays
 */
public record Fix(Vec3 up, double altM, Vec3 ecef) {
  private static final double SEMI_MAJOR_AXIS_M = 6_378_137;
  private static final double FLATTENING = 1 / 298.257223563;
  private static final double ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

  public static Fix of(Vec3 up, double altM) {
    double primeM = SEMI_MAJOR_AXIS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * up.z() * up.z());
    double equatorialM = primeM + altM;
    double polarM = primeM * (1 - ECCENTRICITY_SQUARED) + altM;
    return new Fix(up, altM, new Vec3(up.x() * equatorialM, up.y() * equatorialM, up.z() * polarM));
  }

  /** The straight-line distance. */
  public double distanceM(Fix other) {
    return ecef.distanceTo(other.ecef);
  }

  public GeoPoint geo() {
    return new GeoPoint(
        Math.toDegrees(StrictMath.atan2(up.z(), StrictMath.hypot(up.x(), up.y()))),
        Math.toDegrees(StrictMath.atan2(up.y(), up.x())),
        altM);
  }
}
