package io.skymesh.controller.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.CounterValues;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InterruptionTest extends ScriptedRun {
  private static final ControlMessage HALT = new ControlMessage.Poll(1, true);

  @BeforeEach
  void interrupt(@TempDir Path folder) throws IOException {
    start(folder, 2, "duration=1min");
    assertThat(controller.halt(nowNs)).isFalse();
  }

  @Test
  void theRolesAreHaltedOnlyOnceTimeStandsStill() {
    assertThat(a.received).doesNotContain(HALT);
    advance(0.4);
    double haltedS = status().timeS();
    assertThat(controller.halt(nowNs)).isFalse();
    assertThat(List.of(emulator, a, b)).allMatch(role -> role.received.contains(HALT));

    advance(1);
    emulator.deliver(
        new ControlMessage.ChannelCounts(1, new ChannelStats(CounterValues.ZERO, Map.of(), false)));
    for (Role node : List.of(a, b)) {
      assertThat(controller.halt(nowNs)).isFalse();
      node.deliver(
          new ControlMessage.NodeCounts(
              1, true, new NodeStats(CounterValues.ZERO, Map.of(), null, false, null)));
    }

    assertThat(controller.halt(nowNs)).isTrue();
    assertThat(controller.partialReport(nowNs).measuredS()).isEqualTo(haltedS);
  }

  @Test
  void aRoleThatDoesNotAnswerIsGivenUpAfterThreeSeconds() {
    advance(2.95);
    assertThat(controller.halt(nowNs)).isFalse();
    advance(0.05);
    assertThat(controller.halt(nowNs)).isTrue();
  }
}
