package io.skymesh.api.mobility;

import io.skymesh.core.Seeds;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Vec3;
import java.util.Random;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/**
 * Lays flat coordinates on the ellipsoid: x east and y north of an origin. Distance and bearing
 * from the origin are kept exactly (the azimuthal equidistant projection).
 */
public record FlatFrame(double latDeg, double lonDeg) {
  /** The default frame, whose origin is in the middle of the United States. */
  public static final FlatFrame DEFAULT = new FlatFrame(39, -96);

  public GeoPoint place(double xM, double yM, double altM) {
    double bearingDeg = Math.toDegrees(StrictMath.atan2(xM, yM));
    GeodesicData end = Geodesic.WGS84.Direct(latDeg, lonDeg, bearingDeg, StrictMath.hypot(xM, yM));
    return new GeoPoint(end.lat2, end.lon2, altM);
  }

  /**
   * A uniformly random point of a rectangle around the origin. It depends only on the seed and the
   * id.
   */
  public GeoPoint scatter(long seed, String id, double widthM, double heightM, double altM) {
    Random random = Seeds.stream(seed, "layout", id);
    return place((random.nextDouble() - 0.5) * widthM, (random.nextDouble() - 0.5) * heightM, altM);
  }

  /** The flat coordinates of a point, with its altitude as z. */
  public Vec3 flatten(GeoPoint point) {
    GeodesicData geodesic = Geodesic.WGS84.Inverse(latDeg, lonDeg, point.latDeg(), point.lonDeg());
    double bearingRad = Math.toRadians(geodesic.azi1);
    return new Vec3(
        geodesic.s12 * StrictMath.sin(bearingRad),
        geodesic.s12 * StrictMath.cos(bearingRad),
        point.altM());
  }
}
