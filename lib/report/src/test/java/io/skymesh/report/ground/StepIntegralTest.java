package io.skymesh.report.ground;

import static io.skymesh.core.time.Nanos.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.scenario.TimeSpan;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StepIntegralTest {
  @Test
  void aStopGivesTheSameIntegralsWhetherItWasKnownOrNot() {
    long limitNs = 720 * 3_600 * SECOND;
    long stopNs = 20 * SECOND;
    StepIntegral integral =
        new StepIntegral(
            List.of(
                new TimeSpan(0, limitNs),
                new TimeSpan(0, stopNs),
                new TimeSpan(30 * SECOND, limitNs),
                new TimeSpan(30 * SECOND, stopNs)));
    integral.set(5 * SECOND, 1);
    integral.set(15 * SECOND, 3);

    assertThat(IntStream.range(0, 4).mapToDouble(span -> integral.over(span, stopNs)))
        .containsExactly(25.0, 25.0, 0.0, 0.0);
  }
}
