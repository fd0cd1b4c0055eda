package io.skymesh.controller.live.inspection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.RunStats;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecentStatsTest {
  private static final int ROUND_S = 10;

  @Test
  void steadyTrafficReadsSteadyThoughNodesReportInTurn() {
    // Each second one node takes in 8 packets of 5 ms, and another drops 2.
    List<RecentStats.Sample> samples =
        watch(
            ROUND_S,
            second ->
                totals(
                    0,
                    List.of(
                        node(8 * reportedAt(second, 3, ROUND_S), 0),
                        node(0, 2 * reportedAt(second, 7, ROUND_S)))));

    assertThat(samples.subList(0, ROUND_S))
        .extracting(RecentStats.Sample::delivery)
        .containsOnlyNulls();
    List<RecentStats.Sample> steady = samples.subList(2 * ROUND_S, samples.size());
    assertThat(steady).extracting(RecentStats.Sample::delivery).containsOnly(0.8);
    assertThat(steady).extracting(RecentStats.Sample::delayMs).containsOnly(5.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 10})
  void theChannelsFresherDropsWeighNoMoreThanTheNodesDeliveries(int reportIntervalS) {
    // For each node, 3 packets arrive in a second and the channel drops 1.
    List<RecentStats.Sample> samples =
        watch(
            reportIntervalS,
            second ->
                totals(
                    second * reportIntervalS,
                    IntStream.range(0, reportIntervalS)
                        .mapToObj(turn -> node(3 * reportedAt(second, turn, reportIntervalS), 0))
                        .toList()));

    assertThat(samples.subList(reportIntervalS, samples.size()))
        .isNotEmpty()
        .allSatisfy(sample -> assertThat(sample.delivery()).isCloseTo(0.75, within(1e-9)));
  }

  @Test
  void countsThatFallAtARestartGiveNoDeliveryAboveAll() {
    List<RecentStats.Sample> samples =
        watch(1, second -> totals(0, List.of(node(9 * second, 0), node(0, second < 5 ? 4 : 0))));

    assertThat(samples.subList(4, 7))
        .extracting(RecentStats.Sample::delivery)
        .containsExactly(1.0, null, 1.0);
  }

  private static List<RecentStats.Sample> watch(
      int reportIntervalS, IntFunction<RunStats> atSecond) {
    RecentStats recentStats = new RecentStats(reportIntervalS);
    IntStream.range(0, 40)
        .forEach(second -> recentStats.tick(second * Nanos.SECOND, () -> atSecond.apply(second)));
    return recentStats.samples();
  }

  private static int reportedAt(int second, int turn, int reportIntervalS) {
    return Math.max(0, second - Math.floorMod(second - turn, reportIntervalS));
  }

  private static NodeStats node(long delivered, long dropped) {
    CounterValues counters =
        CounterValues.ZERO
            .with(Counter.PACKETS_DELIVERED, delivered)
            .with(Counter.PACKET_DELAY, delivered * 5_000_000);
    Map<DropReason, Long> drops = Map.of(DropReason.NO_ROUTE, dropped);
    return new NodeStats(counters, drops, null, false, null);
  }

  private static RunStats totals(long channelDrops, List<NodeStats> nodes) {
    Map<DropReason, Long> drops = Map.of(DropReason.OUT_OF_RANGE, channelDrops);
    return new RunStats(new ChannelStats(CounterValues.ZERO, drops, false), nodes, List.of());
  }
}
