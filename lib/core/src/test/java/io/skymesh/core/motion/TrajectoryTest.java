package io.skymesh.core.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.sf.geographiclib.Geodesic;
import org.junit.jupiter.api.Test;

class TrajectoryTest {
  private static final long END_NS = 100 * Nanos.SECOND;

  private static Trajectory flying(GeoPoint from, GeoPoint to, double bankDeg) {
    Trajectory trajectory = new Trajectory();
    trajectory.append(List.of(new Segment(0, END_NS, from, to, Math.toRadians(bankDeg))));
    return trajectory;
  }

  @Test
  void crossesTheAntimeridianTheShortWay() {
    GeoPoint middle =
        flying(new GeoPoint(0, 179.5, 0), new GeoPoint(0, -179.5, 1000), 0).fixAt(END_NS / 2).geo();
    assertThat(Math.abs(middle.lonDeg())).isCloseTo(180, within(1e-9));
    assertThat(middle.altM()).isEqualTo(500);
  }

  @Test
  void crossesAPoleTheShortWay() {
    Trajectory over = flying(new GeoPoint(89.5, 0, 0), new GeoPoint(89.5, 180, 0), 0);
    assertThat(over.fixAt(END_NS / 2).geo().latDeg()).isCloseTo(90, within(1e-9));
    assertThat(over.fixAt(END_NS * 3 / 4).geo().latDeg()).isCloseTo(89.75, within(1e-9));
  }

  @Test
  void followsTheGreatCircleAtASteadySpeedAndStaysInsideItsExtent() {
    Random random = new Random(3);
    Geodesic ball = new Geodesic(Sphere.RADIUS_M, 0);
    for (int i = 0; i < 1_000; i++) {
      GeoPoint from =
          new GeoPoint(
              random.nextDouble(-90, 90), random.nextDouble(-180, 180), random.nextDouble(12_000));
      double bearingDeg = random.nextDouble(360);
      double lengthM = Math.pow(10, random.nextDouble(7));
      var end = ball.Direct(from.latDeg(), from.lonDeg(), bearingDeg, lengthM);
      Trajectory trajectory =
          flying(from, new GeoPoint(end.lat2, end.lon2, random.nextDouble(12_000)), 0);
      long timeNs = random.nextLong(END_NS);
      var expected =
          ball.Direct(from.latDeg(), from.lonDeg(), bearingDeg, lengthM * timeNs / END_NS);
      Fix fix = trajectory.fixAt(timeNs);
      assertThat(
              ball.Inverse(fix.geo().latDeg(), fix.geo().lonDeg(), expected.lat2, expected.lon2)
                  .s12)
          .isLessThan(1e-3);
      Trajectory.Extent extent = trajectory.extent(timeNs / 2, timeNs + 1);
      assertThat(extent.centre().distanceTo(fix.ecef())).isLessThanOrEqualTo(extent.radiusM());
    }
  }

  @Test
  void isPresentFromTheFirstInstantToJustBeforeTheLast() {
    Trajectory trajectory = flying(new GeoPoint(0, 0, 0), new GeoPoint(1, 0, 0), 0);
    assertThat(LongStream.of(-1, 0, END_NS - 1, END_NS).mapToObj(trajectory::presentAt))
        .containsExactly(false, true, true, false);
  }

  /** The expected angles come from the yaw, pitch and roll rotations of north, east and down. */
  @Test
  void looksAgreeWithEulerAnglesUnderEverySignOfHeadingClimbAndBank() {
    Random random = new Random(4);
    for (int headingDeg : new int[] {-135, -90, -1, 0, 1, 45, 180, 359}) {
      for (int climbDeg : new int[] {-10, 0, 10}) {
        for (int bankDeg : new int[] {-30, 0, 30}) {
          var end = Geodesic.WGS84.Direct(0, 0, headingDeg, 1_000);
          GeoPoint to =
              new GeoPoint(end.lat2, end.lon2, 1_000 * Math.tan(Math.toRadians(climbDeg)));
          Attitude attitude = flying(new GeoPoint(0, 0, 0), to, bankDeg).attitudeAt(0);
          double[] ned = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian() / 2};
          // At latitude and longitude 0, up is x, east is y and north is z.
          Attitude.Look look = attitude.look(new Vec3(-ned[2], ned[1], ned[0]));
          rotate(ned, 0, 1, headingDeg);
          rotate(ned, 2, 0, climbDeg);
          rotate(ned, 1, 2, bankDeg);
          assertThat(
                  Math.IEEEremainder(
                      look.azimuthDeg() - Math.toDegrees(Math.atan2(ned[1], ned[0])), 360))
              .isCloseTo(0, within(0.01));
          assertThat(look.elevationDeg())
              .isCloseTo(
                  Math.toDegrees(Math.atan2(-ned[2], Math.hypot(ned[0], ned[1]))), within(0.01));
        }
      }
    }
  }

  private static void rotate(double[] v, int i, int j, double degrees) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    double first = cos * v[i] + sin * v[j];
    v[j] = cos * v[j] - sin * v[i];
    v[i] = first;
  }
}
