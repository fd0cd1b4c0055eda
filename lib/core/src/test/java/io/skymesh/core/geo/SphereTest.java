package io.skymesh.core.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.sf.geographiclib.Geodesic;
import org.junit.jupiter.api.Test;

class SphereTest {
  private static final Geodesic BALL = new Geodesic(Sphere.RADIUS_M, 0);
  private final Random random = new Random(2);

  /** Points within 300 km of a centre, which may be a pole or on the antimeridian. */
  private GeoPoint[] cluster(int count) {
    double lat = List.of(90.0, -89.9, 0.0, 52.0).get(random.nextInt(4));
    GeoPoint[] points = new GeoPoint[count];
    for (int i = 0; i < count; i++) {
      var end = BALL.Direct(lat, 180, random.nextDouble(360), random.nextDouble(300_000));
      points[i] = new GeoPoint(end.lat2, end.lon2, 0);
    }
    return points;
  }

  private static double arcM(GeoPoint a, GeoPoint b) {
    return BALL.Inverse(a.latDeg(), a.lonDeg(), b.latDeg(), b.lonDeg()).s12;
  }

  private static double bearingDeg(GeoPoint a, GeoPoint b) {
    return BALL.Inverse(a.latDeg(), a.lonDeg(), b.latDeg(), b.lonDeg()).azi1;
  }

  private static boolean isLeft(GeoPoint a, GeoPoint b, GeoPoint c) {
    return Math.sin(Math.toRadians(bearingDeg(a, c) - bearingDeg(a, b))) < 0;
  }

  @Test
  void sidesAndCrossingsAgreeWithGeodesicBearings() {
    for (int i = 0; i < 3_000; i++) {
      GeoPoint[] p = cluster(4);
      assertThat(Sphere.side(p[0].up(), p[1].up(), p[2].up()) > 0)
          .isEqualTo(isLeft(p[0], p[1], p[2]));
      boolean cross =
          isLeft(p[0], p[1], p[2]) != isLeft(p[0], p[1], p[3])
              && isLeft(p[2], p[3], p[0]) != isLeft(p[2], p[3], p[1]);
      Vec3 crossing = Sphere.crossing(p[0].up(), p[1].up(), p[2].up(), p[3].up());
      assertThat(crossing != null).isEqualTo(cross);
      if (cross) {
        GeoPoint at = Fix.of(crossing, 0).geo();
        assertThat(arcM(p[2], at) + arcM(at, p[3])).isCloseTo(arcM(p[2], p[3]), within(1e-3));
      }
    }
  }

  @Test
  void arcsOnOppositeSidesOfTheEarthDoNotCross() {
    assertThat(
            Sphere.crossing(
                new GeoPoint(-1, 0, 0).up(),
                new GeoPoint(1, 0, 0).up(),
                new GeoPoint(0, 179, 0).up(),
                new GeoPoint(0, -179, 0).up()))
        .isNull();
  }

  @Test
  void directionsAreInTheOrderOfAnglesFromEast() {
    for (int i = 0; i < 3_000; i++) {
      GeoPoint[] p = cluster(3);
      boolean before = (450 - bearingDeg(p[0], p[1])) % 360 < (450 - bearingDeg(p[0], p[2])) % 360;
      assertThat(Sphere.direction(p[0].up(), p[1].up()) < Sphere.direction(p[0].up(), p[2].up()))
          .isEqualTo(before);
    }
  }

  @Test
  void nudgeSeparatesCoincidentNodesByCentimetres() {
    Vec3 pole = new Vec3(0, 0, 1);
    assertThat(Sphere.chordM(Sphere.nudge(pole, "a"), Sphere.nudge(pole, "b")))
        .isStrictlyBetween(1e-4, 0.03);
  }
}
