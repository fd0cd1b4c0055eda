package io.skymesh.protocols.dcgg;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GabrielGraphTest {
  private static final Geodesic BALL = new Geodesic(Sphere.RADIUS_M, 0);

  @ParameterizedTest
  @CsvSource({"39,-96", "52,180", "90,0", "-89.9,10"})
  void anEdgeHasNoMemberInTheDiscAboutItsGeodesicMidpoint(double lat, double lon) {
    Random random = new Random(12);
    List<GeoPoint> points =
        Stream.generate(
                () -> BALL.Direct(lat, lon, random.nextDouble(360), random.nextDouble(300_000)))
            .limit(50)
            .map(end -> new GeoPoint(end.lat2, end.lon2, 0))
            .toList();
    List<Edge> expected = new ArrayList<>();
    for (int a = 0; a < points.size(); a++) {
      for (int b = a + 1; b < points.size(); b++) {
        GeoPoint from = points.get(a);
        GeodesicData line =
            BALL.Inverse(
                from.latDeg(), from.lonDeg(), points.get(b).latDeg(), points.get(b).lonDeg());
        GeodesicData middle = BALL.Direct(from.latDeg(), from.lonDeg(), line.azi1, line.s12 / 2);
        if (points.stream()
            .noneMatch(
                c ->
                    BALL.Inverse(middle.lat2, middle.lon2, c.latDeg(), c.lonDeg()).s12
                        < line.s12 / 2 - 1e-3)) {
          expected.add(new Edge(a, b));
        }
      }
    }
    List<Community.Member> members =
        IntStream.range(0, 50)
            .mapToObj(i -> new Community.Member(i, points.get(i).fix(), 3))
            .toList();
    assertThat(GabrielGraph.edges(new Community(members, new Reach(1e7, 0))))
        .hasSizeGreaterThan(49)
        .containsExactlyInAnyOrderElementsOf(expected);
  }
}
