package io.skymesh.controller.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ChannelTally;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.control.SocketTally;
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
    ChannelTally channel =
        new ChannelTally(
            null,
            null,
            Map.of(),
            0,
            null,
            0,
            0,
            0,
            lateCommands,
            new SocketTally(1_000, 0, 0, 0, 0),
            finished);
    NodeTally node =
        new NodeTally(
            1,
            1,
            0,
            0,
            0,
            Map.of(),
            0,
            null,
            new NodeTally.Lateness(0, 0, 0, 0, addedMs * 1e6),
            new SocketTally(0, 1_000 - lost, 0, 0, 0),
            true,
            null);
    Fidelity fidelity =
        Fidelity.judge(
            new Fidelity.Lateness(0, p99Us, maxUs),
            10 + addedMs,
            new Totals(channel, List.of(node), List.of()),
            unaccounted,
            Slowing.fixed(1));
    assertThat(fidelity.verdict()).isEqualTo(verdict);
    assertThat(fidelity.hostDrops()).isEqualTo(lost);
    assertThat(fidelity.reasons()).hasSize(verdict.equals("ok") ? 0 : 1);
  }
}
