package io.skymesh.runtime.docker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The conversions are those of opencontainers/cgroups, which runc uses and crun matches. */
class CpuSharesTest {
  private static long linearWeight(int shares) {
    return 1 + (shares - 2L) * 9_999 / 262_142;
  }

  private static long quadraticWeight(int shares) {
    if (shares <= 2 || shares >= 262_144) {
      return shares <= 2 ? 1 : 10_000;
    }
    double log = Math.log(shares) / Math.log(2);
    return (long) Math.ceil(Math.pow(10, (log * log + 125 * log) / 612 - 7.0 / 34));
  }

  private static void assertEmulatorOutweighsAllNodes(IntToLongFunction weight) {
    assertThat(IntStream.rangeClosed(2, 1_000))
        .allSatisfy(
            nodes ->
                assertThat(weight.applyAsLong(CpuShares.MAX))
                    .as("with %d nodes", nodes)
                    .isGreaterThan(nodes * weight.applyAsLong(CpuShares.perNode(nodes))));
  }

  @Test
  void theConversionsGiveThePublishedWeightsForTheDefaultShare() {
    assertThat(linearWeight(1_024)).isEqualTo(39);
    assertThat(quadraticWeight(1_024)).isEqualTo(100);
  }

  @Test
  void everyShareIsInTheKernelsRange() {
    assertThat(IntStream.of(CpuShares.MAX, CpuShares.perNode(1), CpuShares.perNode(1_023)))
        .allSatisfy(shares -> assertThat(shares).isBetween(2, 262_144));
  }

  @Test
  void theEmulatorOutweighsAllNodesUnderCgroupV1() {
    assertEmulatorOutweighsAllNodes(shares -> shares);
  }

  @Test
  void theEmulatorOutweighsAllNodesWithTheLinearConversion() {
    assertEmulatorOutweighsAllNodes(CpuSharesTest::linearWeight);
  }

  @Test
  void theEmulatorOutweighsAllNodesWithTheQuadraticConversion() {
    assertEmulatorOutweighsAllNodes(CpuSharesTest::quadraticWeight);
  }
}
