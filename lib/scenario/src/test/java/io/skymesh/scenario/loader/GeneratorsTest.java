package io.skymesh.scenario.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeneratorsTest {
  private static final String AREA = ", area: {width: 20km, height: 10km}";

  @TempDir Path folder;

  /** The nodes' positions each second, in metres east, north and up of an origin on the equator. */
  private List<List<Vec3>> fly(int seconds, String entry) throws IOException {
    Scenario scenario =
        Samples.load(
            folder,
            Samples.TWO_NODES,
            "duration=" + seconds + "s",
            "origin={lat: 0, lon: 0}",
            "traffic=",
            "events=",
            "nodes=[{" + entry + "}]");
    return scenario.segments().stream()
        .map(
            segments -> {
              Trajectory trajectory = new Trajectory();
              trajectory.append(segments);
              return IntStream.range(0, seconds)
                  .mapToObj(second -> trajectory.fixAt(second * Nanos.SECOND).geo())
                  .map(
                      at -> new Vec3(at.lonDeg() * 111_319.49, at.latDeg() * 110_574.27, at.altM()))
                  .toList();
            })
        .toList();
  }

  private static double[] speeds(List<Vec3> path) {
    return IntStream.range(1, path.size())
        .mapToDouble(i -> path.get(i).distanceTo(path.get(i - 1)))
        .toArray();
  }

  private static void assertInBox(List<Vec3> path) {
    assertThat(path)
        .allMatch(
            at ->
                Math.abs(at.x()) < 10_001
                    && Math.abs(at.y()) < 5_001
                    && at.z() > 999
                    && at.z() < 2_001);
    assertThat(path)
        .anyMatch(at -> at.x() > 5_000)
        .anyMatch(at -> at.x() < -5_000)
        .anyMatch(at -> at.z() > 1_700)
        .anyMatch(at -> at.z() < 1_300);
  }

  @Test
  void randomWaypointKeepsItsBoxSpeedAndPauses() throws IOException {
    String entry = "generate: random-waypoint, speed: 200m/s, pause: 10s, alt: [1km, 2km]" + AREA;
    List<Vec3> path = fly(3_000, entry + ", count: 1").getFirst();
    assertInBox(path);
    assertThat(Arrays.stream(speeds(path)).max().orElseThrow()).isCloseTo(200, within(0.1));
    // The mean distance between two points of a 2 by 1 rectangle is 0.805, so a leg takes 40 s.
    assertThat(Arrays.stream(speeds(path)).average().orElseThrow())
        .isCloseTo(200 * 40.0 / 50, withinPercentage(6));
    assertThat(fly(3_000, entry + ", count: 3").getFirst())
        .as("whatever others there are")
        .isEqualTo(path);
  }

  @Test
  void gaussMarkovHasItsMeanDeviationAndMemory() throws IOException {
    String entry = "generate: gauss-markov, count: 1, speed: [100m/s, 300m/s], alpha: 0.8";
    assertInBox(fly(3_000, entry + ", alt: [1km, 2km]" + AREA).getFirst());
    double[] speeds =
        speeds(fly(5_000, entry + ", alt: 0m, area: {width: 600km, height: 600km}").getFirst());
    double variance =
        Arrays.stream(speeds).map(speed -> Math.pow(speed - 200, 2)).average().orElseThrow();
    assertThat(Arrays.stream(speeds).average().orElseThrow()).isCloseTo(200, within(8.0));
    assertThat(Math.sqrt(variance)).isCloseTo(48, within(5.0));
    assertThat(
            IntStream.range(1, speeds.length)
                    .mapToDouble(i -> (speeds[i] - 200) * (speeds[i - 1] - 200))
                    .average()
                    .orElseThrow()
                / variance)
        .isCloseTo(0.8, within(0.04));
  }

  @Test
  void orbitsAreEvenlySpacedAndClockwise() throws IOException {
    // A quarter of a turn takes 100 s.
    List<List<Vec3>> paths =
        fly(
            101,
            "generate: orbit, count: 4, centre: {x: 5km, y: 0m}, radius: 2km, alt: 0m, speed:"
                + " 31.4159m/s");
    assertThat(paths.getFirst().getFirst().distanceTo(new Vec3(5_000, 2_000, 0))).isLessThan(1);
    assertThat(paths.getFirst().getLast().distanceTo(new Vec3(7_000, 0, 0))).isLessThan(1);
    assertThat(paths.get(1).getFirst().distanceTo(new Vec3(7_000, 0, 0))).isLessThan(1);
  }

  @Test
  void aGridFillsItsCellsRowByRow() throws IOException {
    assertThat(fly(1, "generate: grid, count: 3, columns: 2" + AREA))
        .extracting(
            path -> List.of(Math.round(path.getFirst().x()), Math.round(path.getFirst().y())))
        .containsExactly(
            List.of(-5_000L, -2_500L), List.of(5_000L, -2_500L), List.of(-5_000L, 2_500L));
  }

  @Test
  void waypointsAreWaitedAtBeforeAndAfter() throws IOException {
    assertThat(
            fly(
                    6,
                    "id: w, waypoints: [{time: 1s, at: {x: 0m, y: 0m}}, {time: 3s, at: {x: 200m, y:"
                        + " 0m}}]")
                .getFirst())
        .extracting(at -> Math.round(at.x()))
        .containsExactly(0L, 0L, 100L, 200L, 200L, 200L);
  }
}
