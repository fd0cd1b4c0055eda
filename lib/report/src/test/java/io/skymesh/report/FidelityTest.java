package io.skymesh.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.SocketStats;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.Slowdown;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FidelityTest {
  /** Judges a run of 1,000 datagrams and one delivered packet whose modelled delay is 10 ms. */
  @ParameterizedTest
  @CsvSource({
    " 10000, 100000,  3.0,  0, 0, true,  0, ok",
    " 10001, 100000,  0,    0, 0, true,  0, degraded",
    "     0, 100001,  0,    0, 0, true,  0, degraded",
    "100000, 100000,  0,    0, 0, true,  0, degraded",
    "100001, 100001,  0,    0, 0, true,  0, invalid",
    "     0,      0,  3.1,  0, 0, true,  0, degraded",
    "     0,      0, 20.1,  0, 0, true,  0, invalid",
    "     0,      0,  0,   10, 0, true,  0, degraded",
    "     0,      0,  0,   11, 0, true,  0, invalid",
    "     0,      0,  0,    0, 1, true,  0, degraded",
    "     0,      0,  0,    0, 0, false, 0, invalid",
    "     0,      0,  0,    0, 0, true,  1, invalid"
  })
  void followsTheDocumentedThresholds(
      long p99Us,
      long maxUs,
      double addedMs,
      long lost,
      long lateCommands,
      boolean finished,
      long unaccounted,
      String verdict) {
    ChannelStats channel =
        new ChannelStats(
            null,
            null,
            Map.of(),
            0,
            null,
            0,
            0,
            0,
            lateCommands,
            new SocketStats(1_000, 0, 0, 0, 0),
            finished);
    NodeStats node =
        new NodeStats(
            1,
            1,
            0,
            0,
            0,
            Map.of(),
            0,
            null,
            new NodeStats.Lateness(0, 0, 0, 0, addedMs * 1e6),
            new SocketStats(0, 1_000 - lost, 0, 0, 0),
            true,
            null);
    Fidelity fidelity =
        Fidelity.judge(
            new Fidelity.Lateness(0, p99Us, maxUs),
            10 + addedMs,
            new RunStats(channel, List.of(node), List.of()),
            unaccounted,
            Slowdown.fixed(1));
    assertThat(fidelity.verdict()).isEqualTo(verdict);
    assertThat(fidelity.hostDrops()).isEqualTo(lost);
    assertThat(fidelity.reasons()).hasSize(verdict.equals("ok") ? 0 : 1);
  }
}
