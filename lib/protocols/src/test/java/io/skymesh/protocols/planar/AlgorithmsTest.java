package io.skymesh.protocols.planar;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.Plugins;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.protocols.Layouts;
import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlgorithmsTest {
  @ParameterizedTest
  @ValueSource(strings = {"dc-gg", "dc-dt", "dcp-kruskal", "dcp-trt"})
  void linksAreInReachWithinEachMembersTerminalsAndNeverCross(String name) {
    for (int seed = 0; seed < 48; seed++) {
      Random random = new Random(seed);
      List<Fix> fixes = Layouts.seeded(seed, 1 + seed);
      List<Community.Member> members =
          IntStream.range(0, fixes.size())
              .mapToObj(i -> new Community.Member(i, fixes.get(i), random.nextInt(1, 7)))
              .toList();
      Community community = new Community(members, new Reach(200_000, 0));
      List<Edge> edges = Plugins.of(TopologyAlgorithm.class).get(name).connect(community);
      assertThat(edges)
          .doesNotHaveDuplicates()
          .allMatch(community::canLink)
          .noneMatch(edge -> edges.stream().anyMatch(other -> community.cross(edge, other)));
      assertThat(members)
          .allMatch(
              member ->
                  edges.stream().filter(edge -> edge.touches(member.address())).count()
                      <= member.terminals());
    }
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
}
