package io.skymesh.report.stats;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.SocketStats;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunStatsTest {
  @ParameterizedTest
  @CsvSource({"37, 44, 44", "50, 44, 50"})
  void noFewerHaveBeenSentThanDelivered(long sent, long delivered, long sentSoFar) {
    ChannelStats channel =
        new ChannelStats(null, null, Map.of(), 0, null, 0, 0, 0, 0, SocketStats.NONE, false);
    RunStats totals = new RunStats(channel, List.of(node(sent, 0), node(0, delivered)), List.of());

    assertThat(totals.sentSoFar()).isEqualTo(sentSoFar);
  }

  private static NodeStats node(long sent, long delivered) {
    return new NodeStats(
        sent, delivered, 0, 0, 0, Map.of(), 0, null, null, SocketStats.NONE, false, null);
  }
}
