package io.skymesh.protocols.pointing;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.planar.DcGg;
import io.skymesh.protocols.routing.Neighbour;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TopologyPlannerTest {
  private TopologyPlanner planner = planner(0, List.of());

  private static TopologyPlanner planner(long predictNs, List<WeatherCell> weather) {
    return new TopologyPlanner(
        0,
        2,
        new TopologyPlanner.Settings(
            new DcGg(), new Reach(200_000, 1), 288_000, Nanos.SECOND, predictNs, weather));
  }

  private static PositionReport report(int address, long timeNs, GeoPoint from, GeoPoint to) {
    Trajectory trajectory = new Trajectory();
    trajectory.append(List.of(new Segment(0, 100 * Nanos.SECOND, from, to, 0)));
    return PositionReporter.report(
        new NodeSpec(address, "n" + address, List.of()), 2, trajectory, timeNs);
  }

  private void hear(int address, int second, double lat, double lon) {
    planner.hear(
        report(
            address,
            second * Nanos.SECOND,
            new GeoPoint(lat, lon, 10_000),
            new GeoPoint(lat, lon, 10_000)));
  }

  @Test
  void spendsItsTerminalsOnTheShortestSpanningEdges() {
    hear(0, 0, 0, 0);
    hear(1, 0, 1.2, 0);
    hear(2, 0, -0.5, 0.9);
    hear(3, 0, -0.5, -1.0);
    assertThat(planner.plan(Nanos.SECOND).targets()).containsExactlyInAnyOrder(2, 3);
  }

  @Test
  void aPeerThatStaysKeepsItsTerminalAndASilentOneIsForgotten() {
    hear(0, 0, 0, 0);
    hear(1, 0, 1, 0);
    hear(2, 0, -1.5, 0);
    assertThat(planner.plan(Nanos.SECOND).targets()).containsExactly(1, 2);
    hear(0, 2, 0, 0);
    hear(2, 2, -1.5, 0);
    assertThat(planner.plan(3 * Nanos.SECOND).targets()).containsExactly(1, 2);
    assertThat(planner.plan(4 * Nanos.SECOND).targets()).containsExactly(AirMessage.NOBODY, 2);
  }

  @Test
  void aReportSurvivesTheWireAndPredictsStraightFlightToCentimetres() {
    Random random = new Random(8);
    for (int i = 0; i < 1_000; i++) {
      GeoPoint from = new GeoPoint(random.nextDouble(-89, 89), random.nextDouble(-180, 180), 9_000);
      GeoPoint to =
          new GeoPoint(from.latDeg() + random.nextDouble(-0.2, 0.2), from.lonDeg() + 0.2, 10_000);
      PositionReport sent = report(random.nextInt(65_535), 99 * Nanos.SECOND, from, to);
      assertThat(PositionReport.read(sent.bytes())).isEqualTo(sent);
      assertThat(sent.extrapolate(100 * Nanos.SECOND).distanceM(to.fix())).isLessThan(0.02);
      byte[] garbage = new byte[random.nextInt(45, 50)];
      random.nextBytes(garbage);
      garbage[0] = 1;
      assertThat(PositionReport.read(garbage)).isNull();
    }
  }

  @Test
  void aNodeInsideACellIsPassedByAndALinkThroughOneIsNotTried() {
    Vec3 centre = new GeoPoint(0.5, 0.2, 0).up();
    Vec3 south = new GeoPoint(-0.5, 0, 0).up();
    for (boolean clouds : List.of(false, true)) {
      planner =
          planner(
              0,
              Stream.of(centre, south)
                  .filter(_ -> clouds)
                  .map(at -> new WeatherCell(at, Vec3.ZERO, 0, 10_000, 0, 15_000, 0, Nanos.NEVER))
                  .toList());
      hear(0, 0, 0, 0);
      hear(1, 0, 0.5, 0.2);
      hear(2, 0, 1, 0);
      hear(3, 0, -1, 0);
      assertThat(planner.plan(Nanos.SECOND).peers())
          .extracting(Neighbour::address)
          .containsExactlyInAnyOrderElementsOf(clouds ? List.of(2) : List.of(1, 3));
    }
  }

  @Test
  void aPreparedPlanGivesWayToAReportThatComesAfterIt() {
    hear(0, 0, 0, 0);
    hear(1, 0, 1, 0);
    planner.prepare(Nanos.SECOND).run();
    hear(2, 0, -1.5, 0);
    assertThat(planner.plan(Nanos.SECOND).targets()).containsExactly(1, 2);
  }

  @Test
  void aPlanIsKeptUntilAMemberMoves() {
    hear(0, 0, 0, 0);
    hear(1, 0, 1, 0);
    TopologyPlanner.Plan first = planner.plan(Nanos.SECOND);
    hear(0, 1, 0, 0);
    hear(1, 1, 1, 0);
    assertThat(planner.plan(2 * Nanos.SECOND).topology()).isSameAs(first.topology());
    // Two degrees are 222 km, which is beyond the range.
    hear(1, 2, 2, 0);
    assertThat(planner.plan(3 * Nanos.SECOND).peers()).isEmpty();
  }
}
