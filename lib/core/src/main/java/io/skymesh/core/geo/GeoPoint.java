package io.skymesh.core.geo;

/** Geodetic coordinates, with the altitude above the WGS84 ellipsoid. */
public record GeoPoint(double latDeg, double lonDeg, double altM) {
  /** The ellipsoid's outward unit normal here. */
  public Vec3 up() {
    double lat = Math.toRadians(latDeg);
    double lon = Math.toRadians(lonDeg);
    double cosLat = StrictMath.cos(lat);
    return new Vec3(
        cosLat * StrictMath.cos(lon), cosLat * StrictMath.sin(lon), StrictMath.sin(lat));
  }

  public Fix fix() {
    return Fix.of(up(), altM);
  }
}
