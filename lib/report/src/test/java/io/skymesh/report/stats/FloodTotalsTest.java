package io.skymesh.report.stats;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.CopyStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a real-time run can add to a flood: lost messages, a second daemon, and a run in progress.
 */
class FloodTotalsTest {
  private static final CounterValues FIVE_SENT = CounterValues.ZERO.with(Counter.PACKETS_SENT, 5);

  @ParameterizedTest
  @CsvSource({"0,0,3", "1,1,2", "10,3,0"})
  void theHostIsBlamedForAsManyDeadFloodsAsItLostCopies(
      long lostCopies, long hostDrops, long noRoute) {
    RunStats stats =
        run(
            true,
            node(FIVE_SENT.with(Counter.DATA_MESSAGES_SENT, lostCopies)),
            node(CounterValues.ZERO, 10, 20));
    assertThat(stats.hostDroppedPackets()).isEqualTo(hostDrops);
    assertThat(stats.dropped()).containsEntry(DropReason.NO_ROUTE, noRoute);
  }

  @Test
  void aPacketThatTwoDaemonsDeliveredDoesNotHideOneThatWasLost() {
    RunStats stats =
        run(true, node(FIVE_SENT), node(CounterValues.ZERO, 10, 20), node(CounterValues.ZERO, 20));
    assertThat(stats.totalDropped()).isEqualTo(3);
  }

  @Test
  void noFloodCountsAsDeadBeforeTheRunHasFinished() {
    assertThat(run(false, node(FIVE_SENT)).totalDropped()).isZero();
  }

  @Test
  void theModelIsNotBlamedForPacketsThatARestartedRoleMayHaveHad() {
    RunStats whole = run(true, node(FIVE_SENT), node(CounterValues.ZERO, 10, 20));
    assertThat(whole.totalDropped()).isEqualTo(3);

    RunStats nodeRestarted = new RunStats(whole.channel(), whole.nodes(), List.of("destination"));
    RunStats shardRestarted = new RunStats(whole.channel(), whole.nodes(), List.of(), 1, List.of());
    assertThat(nodeRestarted.totalDropped()).isZero();
    assertThat(shardRestarted.totalDropped()).isZero();
  }

  private static NodeStats node(CounterValues counters, long... endedNs) {
    return new NodeStats(counters, Map.of(), null, true, null)
        .withCopies(new CopyStats(List.of(), List.of(), Map.of(0, endedNs), true, 0));
  }

  private static RunStats run(boolean finished, NodeStats... nodes) {
    ChannelStats channel = new ChannelStats(CounterValues.ZERO, Map.of(), finished);
    return new RunStats(channel, List.of(nodes), List.of());
  }
}
