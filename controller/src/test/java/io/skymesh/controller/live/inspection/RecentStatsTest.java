package io.skymesh.controller.live.inspection;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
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
import org.junit.jupiter.params.provider.CsvSource;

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
                    List.of(
                        node(8 * reportedAt(second, 3, ROUND_S), 0),
                        node(0, 2 * reportedAt(second, 7, ROUND_S)))));

    List<RecentStats.Sample> steady = samples.subList(2 * ROUND_S, samples.size());

    assertThat(steady).extracting(RecentStats.Sample::delayMs).containsOnly(5.0);
  }

  @ParameterizedTest
  @CsvSource({
    // Of 20 packets a second: how many are dropped, the seconds between arrivals, and the delivery.
    "0, 0, 1",
    "5, 0, 0.75",
    "0, 0.2, 0.25",
    "0, 0.0625, 0.8"
  })
  void deliveryIsTheShareThatArrivesEvenIfNothingIsDropped(
      int dropped, double serviceS, double expected) {
    RecentStats recentStats = new RecentStats(ROUND_S);
    long freeNs = 0;
    for (int i = 0; i < 20 * 40; i++) {
      Trace packet = new Trace(0, i * 50 * Nanos.MILLISECOND, 100, 0, 0);
      freeNs =
          Math.max(freeNs + Nanos.ofSeconds(serviceS), packet.sentNs() + 700 * Nanos.MILLISECOND);
      recentStats.listener().onSent(packet);
      recentStats
          .listener()
          .onEnded(packet, 0, freeNs, i % 20 < dropped ? DropReason.QUEUE_FULL : null);
    }
    for (int second = 0; second < 40; second++) {
      long timeNs = second * Nanos.SECOND;
      recentStats.tick(timeNs, () -> timeNs - ROUND_S * Nanos.SECOND, () -> totals(List.of()));
    }

    assertThat(recentStats.samples().subList(3, 29))
        .extracting(RecentStats.Sample::delivery)
        .containsOnly(expected);
    assertThat(recentStats.samples().subList(29, 40))
        .as("not yet reported by all")
        .extracting(RecentStats.Sample::delivery)
        .containsOnlyNulls();
  }

  @Test
  void countsThatFallAtARestartGiveNoDelay() {
    List<RecentStats.Sample> samples =
        watch(1, second -> totals(List.of(node(9 * (second % 5), 0))));
    assertThat(samples.subList(4, 7))
        .extracting(RecentStats.Sample::delayMs)
        .containsExactly(5.0, null, 5.0);
  }

  private static List<RecentStats.Sample> watch(
      int reportIntervalS, IntFunction<RunStats> atSecond) {
    RecentStats recentStats = new RecentStats(reportIntervalS);
    IntStream.range(0, 40)
        .forEach(
            second ->
                recentStats.tick(second * Nanos.SECOND, () -> 0, () -> atSecond.apply(second)));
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

  private static RunStats totals(List<NodeStats> nodes) {

    return new RunStats(new ChannelStats(CounterValues.ZERO, Map.of(), false), nodes, List.of());
  }
}
