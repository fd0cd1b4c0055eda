package io.skymesh.report.stats;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import org.junit.jupiter.api.Test;

class SlowdownTest {
  @Test
  void theSlowdownIsRealTimeOverScenarioTimeInAllAndInEachInterval() {
    Timeline timeline = Timeline.of(10 * Nanos.SECOND);
    long intervalNs = timeline.intervalNs();
    long[] heldNs = new long[timeline.intervals()];
    heldNs[0] = 3 * intervalNs;
    heldNs[2] = intervalNs;

    Slowdown slowing = Slowdown.elastic(timeline, heldNs, 5 * intervalNs / 2, false, 0);

    assertThat(slowing.slowdown()).isEqualTo(6.5 / 2.5);
    assertThat(slowing.overTime()).containsExactly(4.0, 1.0, 3.0);
  }
}
