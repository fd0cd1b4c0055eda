package io.skymesh.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.SilentInterval;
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
            CounterValues.ZERO
                .with(Counter.LATE_COMMANDS, lateCommands)
                .with(Counter.MESSAGES_SENT, 1_000),
            Map.of(),
            finished);
    NodeStats node =
        new NodeStats(
            CounterValues.ZERO
                .with(Counter.PACKETS_SENT, 1)
                .with(Counter.PACKETS_DELIVERED, 1)
                .with(Counter.MESSAGES_RECEIVED, 1_000 - lost),
            Map.of(),
            null,
            true,
            null);
    Fidelity fidelity =
        Fidelity.judge(
            new Fidelity.Lateness(0, p99Us, maxUs),
            10 + addedMs,
            addedMs,
            new RunStats(channel, List.of(node), List.of()),
            unaccounted,
            Slowdown.fixed(1),
            List.of());
    assertThat(fidelity.verdict()).isEqualTo(verdict);
    assertThat(fidelity.hostDrops()).isEqualTo(lost);
    assertThat(fidelity.reasons()).hasSize(verdict.equals("ok") ? 0 : 1);
  }

  /** A node is silent from 10 s to 20 s, and one order takes effect. */
  @ParameterizedTest
  @CsvSource({
    "false, false,  5.0, true",
    "true,  true,   5.0, true",
    "true,  false,  9.9, false",
    "true,  false, 10.0, true",
    "true,  false, 20.0, true",
    "true,  false, 20.1, false"
  })
  void elasticTimeExcusesASilenceWithoutApplicationsOrOrders(
      boolean elastic, boolean appsSeen, double orderS, boolean invalidates) {
    List<SilentInterval> silences =
        List.of(new SilentInterval("node a", SilentInterval.SILENT, 10, 20.0));
    Slowdown slowdown = new Slowdown(elastic, 1, List.of(), appsSeen, 0);
    assertThat(Fidelity.invalidatingSilences(silences, slowdown, List.of(orderS)))
        .isEqualTo(invalidates ? silences : List.of());
  }
}
