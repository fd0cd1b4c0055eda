package io.skymesh.core.geo;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.motion.Segment;
import io.skymesh.core.motion.Trajectory;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AttitudeAnglesTest {
  /** At latitude and longitude 0, north is the z axis, east is y, and down is against x. */
  private static Vec3 northEastDown(double north, double east, double down) {
    return new Vec3(-down, east, north);
  }

  @Test
  void aSegmentsAnglesGiveTheColumnsOfTheAerospaceRotationMatrix() {
    Random random = new Random(4);
    for (int i = 0; i < 200; i++) {
      double h = random.nextDouble(2 * Math.PI);
      double p = i == 0 ? Math.PI / 2 : random.nextDouble(-Math.PI / 2, Math.PI / 2);
      double r = random.nextDouble(-Math.PI, Math.PI);
      Attitude.Angles angles =
          new Attitude.Angles(Math.toDegrees(h), Math.toDegrees(p), Math.toDegrees(r));
      Segment eastwards =
          new Segment(0, 100, new GeoPoint(0, -1, 0), new GeoPoint(0, 1, 0), angles);
      Trajectory trajectory = new Trajectory();
      trajectory.append(List.of(eastwards.since(10).until(90)));

      Attitude attitude = trajectory.attitudeAt(50);

      Vec3 nose = northEastDown(cos(p) * cos(h), cos(p) * sin(h), -sin(p));
      Vec3 right =
          northEastDown(
              sin(r) * sin(p) * cos(h) - cos(r) * sin(h),
              sin(r) * sin(p) * sin(h) + cos(r) * cos(h),
              sin(r) * cos(p));
      assertThat(attitude.nose().distanceTo(nose)).isLessThan(1e-9);
      assertThat(attitude.right().distanceTo(right)).isLessThan(1e-9);
      assertThat(attitude.roof().distanceTo(right.cross(nose))).isLessThan(1e-9);
    }
  }
}
