package io.skymesh.protocols.planar;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugins;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Reach;
import io.skymesh.protocols.Layouts;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks the topology algorithms against references that share no geometry with them: distances
 * come from GeographicLib, and crossings from exact arithmetic.
 */
class AlgorithmsTest {
  private static final double RANGE_M = 200_000;

  /** At an altitude of 10 km, a straight line of 200 km spans 199.69 km on the ground. */
  private static final double SURELY_IN_RANGE_M = 199_680;

  private static final double SURELY_OUT_OF_RANGE_M = 199_710;
  private static final Geodesic BALL = new Geodesic(6_371_008.8, 0);

  @ParameterizedTest
  @ValueSource(strings = {"dc-gg", "dc-dt", "dcp-kruskal", "dcp-trt"})
  void linksAreInReachWithinEachMembersTerminalsAndNeverCross(String name) {
    int links = 0;
    for (int seed = 0; seed < 48; seed++) {
      List<Fix> fixes = Layouts.seeded(seed, 1 + seed);
      int[] free = new Random(seed).ints(fixes.size(), 1, 7).toArray();
      List<Edge> edges = connect(name, fixes, free);
      assertThat(edges).doesNotHaveDuplicates();
      for (Edge edge : edges) {
        assertThat(edge.a()).isLessThan(edge.b());
        assertThat(lengthM(Geodesic.WGS84, fixes, edge.a(), edge.b()))
            .isLessThan(SURELY_OUT_OF_RANGE_M);
        assertThat(edges).as("seed %d", seed).noneMatch(other -> cross(fixes, edge, other));
        assertThat(Math.min(--free[edge.a()], --free[edge.b()]))
            .as("free terminals")
            .isNotNegative();
      }
      links += edges.size();
    }
    assertThat(links).as("the links that were checked").isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"dcp-kruskal", "dcp-trt"})
  void twoComponentsStayApartOnlyIfNoLinkBetweenThemFits(String name) {
    for (int seed = 0; seed < 48; seed++) {
      List<Fix> fixes = Layouts.seeded(seed, 1 + seed);
      int[] free = new Random(seed).ints(fixes.size(), 1, 4).toArray();
      List<Edge> edges = connect(name, fixes, free);
      int[] component = IntStream.range(0, fixes.size()).toArray();
      for (Edge edge : edges) {
        free[edge.a()]--;
        free[edge.b()]--;
        int merged = component[edge.a()];
        int kept = component[edge.b()];
        Arrays.setAll(component, node -> component[node] == merged ? kept : component[node]);
      }
      assertThat(pairs(fixes))
          .filteredOn(pair -> component[pair.a()] != component[pair.b()])
          .filteredOn(pair -> free[pair.a()] > 0 && free[pair.b()] > 0)
          .filteredOn(
              pair -> lengthM(Geodesic.WGS84, fixes, pair.a(), pair.b()) < SURELY_IN_RANGE_M)
          .as("seed %d", seed)
          .allMatch(pair -> edges.stream().anyMatch(edge -> cross(fixes, pair, edge)));
    }
  }

  /** The minimum spanning tree is a subgraph of both the Gabriel and the Delaunay graph. */
  @ParameterizedTest
  @ValueSource(strings = {"dc-gg", "dc-dt", "dcp-kruskal", "dcp-trt"})
  void withEnoughTerminalsTheFirstLinksArePrimsMinimumSpanningTree(String name) {
    for (int seed = 0; seed < 12; seed++) {
      double[] xy = new Random(seed).doubles(40, -70, 70).toArray();
      List<Fix> fixes = Layouts.around(Layouts.ORIGINS.get(seed % 3), xy);
      List<Edge> shortestFirst =
          pairs(fixes).stream()
              .sorted(Comparator.comparingDouble(pair -> lengthM(BALL, fixes, pair.a(), pair.b())))
              .toList();
      Set<Integer> reached = new HashSet<>(Set.of(0));
      List<Edge> tree = new ArrayList<>();
      while (reached.size() < fixes.size()) {
        Edge next =
            shortestFirst.stream()
                .filter(pair -> reached.contains(pair.a()) != reached.contains(pair.b()))
                .findFirst()
                .orElseThrow();
        tree.add(next);
        reached.addAll(List.of(next.a(), next.b()));
      }
      List<Edge> edges = connect(name, fixes, IntStream.generate(() -> 19).limit(20).toArray());
      assertThat(edges.subList(0, 19))
          .as("seed %d", seed)
          .containsExactlyInAnyOrderElementsOf(tree);
      assertThat(edges.size() > 19)
          .as("has more than the tree")
          .isEqualTo(!name.equals("dcp-kruskal"));
    }
  }

  /**
   * In this layout, node 2 is inside the circle over 01, so 01 is a Delaunay edge but no Gabriel
   * edge. The sides are 02 = 45, 12 = 63, 03 = 158 and 13 = 168 km, and 23 is 175 km.
   */
  @ParameterizedTest
  @CsvSource({
    "dcp-kruskal,02 12 03",
    "dc-gg,02 12 03 13",
    "dc-dt,02 12 03 13 01",
    "dcp-trt,02 12 03 13 01"
  })
  void onlyTheGabrielGraphLeavesOutAnEdgeWithANodeInItsCircle(String name, String expected) {
    List<Fix> fixes = Layouts.around(Layouts.ORIGINS.getFirst(), 0, 0, 100, 0, 40, 20, 33, -154.5);
    assertThat(connect(name, fixes, new int[] {3, 3, 3, 3}))
        .extracting(edge -> edge.a() + "" + edge.b())
        .containsExactly(expected.split(" "));
  }

  /**
   * A kite with the sides 01 = 100, 02 = 85, 12 = 72, 13 = 106, 23 = 112 and the diagonal 03 = 188
   * km.
   */
  @ParameterizedTest
  @CsvSource({
    "dcp-kruskal,12 02 13",
    "dcp-trt,12 02 13 23 01",
    "dc-gg,12 02 13 23 01",
    "dc-dt,12 02 13 23 01"
  })
  void theForestComesShortestFirstAndTheRestLongestFirst(String name, String expected) {
    Community kite =
        Layouts.community(
            Layouts.around(Layouts.ORIGINS.getFirst(), 0, 0, 100, 0, 60, 60, 170, 80), 200_000);
    assertThat(Plugins.of(TopologyAlgorithm.class).get(name).connect(kite))
        .extracting(edge -> edge.a() + "" + edge.b())
        .containsExactly(expected.split(" "));
  }

  private static List<Edge> connect(String name, List<Fix> fixes, int[] terminals) {
    List<Community.Member> members =
        IntStream.range(0, fixes.size())
            .mapToObj(i -> new Community.Member(i, fixes.get(i), terminals[i]))
            .toList();
    return Plugins.of(TopologyAlgorithm.class)
        .get(name)
        .connect(new Community(members, new Reach(RANGE_M, 0)));
  }

  private static List<Edge> pairs(List<Fix> fixes) {
    return IntStream.range(0, fixes.size())
        .boxed()
        .flatMap(b -> IntStream.range(0, b).mapToObj(a -> new Edge(a, b)))
        .toList();
  }

  private static double lengthM(Geodesic earth, List<Fix> fixes, int a, int b) {
    GeoPoint from = fixes.get(a).geo();
    GeoPoint to = fixes.get(b).geo();
    return earth.Inverse(from.latDeg(), from.lonDeg(), to.latDeg(), to.lonDeg()).s12;
  }

  /** Two short arcs cross if the ends of each lie on opposite sides of the other. */
  private static boolean cross(List<Fix> fixes, Edge p, Edge q) {
    return side(fixes, p, q.a()) * side(fixes, p, q.b()) < 0
        && side(fixes, q, p.a()) * side(fixes, q, p.b()) < 0;
  }

  /** The exact sign of the determinant of three positions. */
  private static int side(List<Fix> fixes, Edge edge, int node) {
    BigDecimal[] a = exact(fixes.get(edge.a()));
    BigDecimal[] b = exact(fixes.get(edge.b()));
    BigDecimal[] c = exact(fixes.get(node));
    BigDecimal determinant = BigDecimal.ZERO;
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      determinant =
          determinant.add(a[i].multiply(b[j].multiply(c[k]).subtract(b[k].multiply(c[j]))));
    }
    return determinant.signum();
  }

  private static BigDecimal[] exact(Fix fix) {
    return DoubleStream.of(fix.up().x(), fix.up().y(), fix.up().z())
        .mapToObj(BigDecimal::new)
        .toArray(BigDecimal[]::new);
  }
}
