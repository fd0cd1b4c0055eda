package io.skymesh.runtime.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.time.Nanos;
import org.junit.jupiter.api.Test;

class StartEstimateTest {
  private final StartEstimate estimate = new StartEstimate();

  private String line(int ready, long second) {
    return estimate.line(ready, 500, second * Nanos.SECOND);
  }

  @Test
  void estimatesFromTheRecentRateOnceThereIsOne() {
    assertThat(line(0, 0)).isEqualTo("0 of 500 nodes ready");
    assertThat(line(10, 20)).isEqualTo("10 of 500 nodes ready");
    assertThat(line(30, 30)).isEqualTo("30 of 500 nodes ready, about 4 min to go");
    line(400, 100);
    assertThat(line(420, 120)).isEqualTo("420 of 500 nodes ready, about 80 s to go");
    assertThat(line(420, 140)).as("a start that is stuck").isEqualTo("420 of 500 nodes ready");
  }
}
