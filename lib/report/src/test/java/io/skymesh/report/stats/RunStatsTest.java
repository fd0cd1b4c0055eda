package io.skymesh.report.stats;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunStatsTest {
  @ParameterizedTest
  @CsvSource({"37, 44, 44", "50, 44, 50"})
  void aRunInProgressNeverShowsFewerSentThanDelivered(long sent, long delivered, long sentSoFar) {

    RunStats totals =
        new RunStats(ChannelStats.ZERO, List.of(node(sent, 0), node(0, delivered)), List.of());

    assertThat(totals.sentSoFar()).isEqualTo(sentSoFar);
  }

  private static NodeStats node(long sent, long delivered) {
    return new NodeStats(
        CounterValues.ZERO
            .with(Counter.PACKETS_SENT, sent)
            .with(Counter.PACKETS_DELIVERED, delivered),
        Map.of(),
        null,
        false,
        null);
  }
}
