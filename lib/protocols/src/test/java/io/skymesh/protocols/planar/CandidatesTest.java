package io.skymesh.protocols.planar;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.Layouts;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CandidatesTest {
  private static final Geodesic BALL = new Geodesic(Sphere.RADIUS_M, 0);

  @ParameterizedTest
  @CsvSource({"39,-96", "52,180", "90,0", "-89.9,10"})
  void aGabrielEdgeHasNoMemberInTheDiscAboutItsGeodesicMidpoint(double lat, double lon) {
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
    assertThat(Candidates.gabriel(new Community(members, new Reach(1e7, 0))))
        .hasSizeGreaterThan(49)
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  /** The reference tries every triple: a circle on the sphere is a plane, with its cap outside. */
  @Test
  void theDelaunayEdgesAreTheSidesOfTrianglesWithAnEmptyCap() {
    for (int seed = 0; seed < 90; seed++) {
      Random random = new Random(seed);
      Vec3 middle = Layouts.ORIGINS.get(seed % 3).up().times(seed % 5 == 0 ? 0 : 30);
      List<Vec3> sites =
          Stream.generate(
                  () ->
                      middle
                          .plus(
                              new Vec3(
                                  random.nextGaussian(),
                                  random.nextGaussian(),
                                  random.nextGaussian()))
                          .unit())
              .limit(3 + seed / 3)
              .toList();
      Set<Edge> expected = new HashSet<>();
      for (int a = 0; a < sites.size(); a++) {
        for (int b = a + 1; b < sites.size(); b++) {
          for (int c = b + 1; c < sites.size(); c++) {
            Vec3 corner = sites.get(a);
            Vec3 normal = sites.get(b).minus(corner).cross(sites.get(c).minus(corner)).unit();
            Vec3 outward = normal.times(Math.signum(normal.dot(corner)));
            if (sites.stream().noneMatch(site -> site.minus(corner).dot(outward) > 1e-13)) {
              expected.addAll(List.of(new Edge(a, b), new Edge(a, c), new Edge(b, c)));
            }
          }
        }
      }
      assertThat(
              Candidates.delaunay(
                  Layouts.community(sites.stream().map(site -> Fix.of(site, 0)).toList(), 1e8)))
          .as("seed %d", seed)
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  /** By Euler's formula, a triangulated sphere has 3n - 6 edges. */
  @Test
  void degenerateLayoutsAreTriangulatedWhole() {
    for (int seed = 0; seed < 120; seed++) {
      Vec3[] sites = Layouts.seeded(seed, 3 + seed).stream().map(Fix::up).toArray(Vec3[]::new);
      Set<Edge> edges = new HashSet<>();
      Triangulation.forEachEdge(
          sites,
          (a, b, _, _) -> assertThat(edges.add(new Edge(Math.min(a, b), Math.max(a, b)))).isTrue());
      assertThat(edges).as("seed %d", seed).hasSize(3 * sites.length - 6);
    }
  }

  @Test
  void nodesOnOneMeridianWhoseTiesAreNotBrokenStillFormAChain() {
    List<Fix> line =
        IntStream.of(3, 0, 5, 1, 4, 2).mapToObj(i -> new GeoPoint(i, 0, 0).fix()).toList();
    assertThat(Candidates.gabriel(Layouts.community(line, 1e7)))
        .containsExactlyInAnyOrder(
            new Edge(1, 3), new Edge(3, 5), new Edge(0, 5), new Edge(0, 4), new Edge(2, 4));
    assertThat(Candidates.gabriel(Layouts.community(line.subList(0, 2), 1e7)))
        .containsExactly(new Edge(0, 1));
  }
}
