package io.skymesh.tracks.mobility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrackTest {
  private static final FlatFrame FRAME = new FlatFrame(39, -96);

  /** A level circle that passes through every heading. The bank is atan(v^2 / (r g)). */
  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void bankIsThatOfACoordinatedTurn(int clockwise) {
    double speedMps = 200;
    double radiusM = 10_000;
    List<Waypoint> circle = new ArrayList<>();
    for (int second = 0; second < 400; second += 2) {
      double angle = second * speedMps / radiusM;
      circle.add(
          new Waypoint(
              second * Nanos.SECOND,
              FRAME.place(clockwise * radiusM * Math.sin(angle), radiusM * Math.cos(angle), 0)));
    }
    double expected = clockwise * Math.atan(speedMps * speedMps / (radiusM * 9.80665));
    assertThat(new Track("a", List.of(circle)).segments(0, Long.MAX_VALUE))
        .hasSize(199)
        .allSatisfy(segment -> assertThat(segment.bankRad()).isCloseTo(expected, within(0.005)));
  }

  @Test
  void aRepeatedPositionKeepsTheHeading() {
    double[] xM = {0, 0, -1_000, -1_000, 0};
    List<Waypoint> flight =
        IntStream.range(0, 5)
            .mapToObj(i -> new Waypoint(i * Nanos.SECOND, FRAME.place(xM[i], 0, 0)))
            .toList();
    Trajectory trajectory = new Trajectory();
    trajectory.append(new Track("a", List.of(flight)).segments(0, Long.MAX_VALUE));
    Vec3 east = Sphere.east(flight.getFirst().point().up());
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(
                    i -> Math.round(trajectory.attitudeAt(i * Nanos.SECOND).nose().dot(east))))
        .containsExactly(-1L, -1L, -1L, 1L);
  }

  @Test
  void flatCoordinatesAreEastAndNorthInMetres() {
    // At 39 degrees, a degree of latitude is 111,015 m and one of longitude 86,626 m.
    assertThat(FRAME.place(0, 1_110.15, 0).latDeg()).isCloseTo(39.01, within(1e-6));
    assertThat(FRAME.place(866.26, 0, 0).lonDeg()).isCloseTo(-95.99, within(1e-6));
  }
}
