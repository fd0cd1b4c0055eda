package io.skymesh.controller.live.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.time.Nanos;
import org.junit.jupiter.api.Test;

class StallDetectorTest {
  private final StallDetector stalls = new StallDetector();

  @Test
  void theFirstTickAndAGapOfOverTwoSecondsCountAsStalls() {
    assertThat(stalls.tick(0)).isTrue();
    assertThat(stalls.tick(2 * Nanos.SECOND)).isFalse();
    assertThat(stalls.tick(4 * Nanos.SECOND + 1)).isTrue();
    assertThat(stalls.tick(5 * Nanos.SECOND)).isFalse();
  }

  @Test
  void aRestartLeavesOutTheTimeBeforeIt() {
    stalls.restart(Nanos.MINUTE);

    assertThat(stalls.tick(Nanos.MINUTE + Nanos.SECOND)).isFalse();
  }
}
