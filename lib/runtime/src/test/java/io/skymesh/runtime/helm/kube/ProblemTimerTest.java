package io.skymesh.runtime.helm.kube;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.core.time.Nanos;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemTimerTest {
  private final ProblemTimer timer = new ProblemTimer(5 * Nanos.MINUTE);

  @ParameterizedTest
  @CsvSource({
    "pod a-node-0: Unschedulable: Too many pods, 300",
    "pod a-node-0: ErrImagePull: denied, 20"
  })
  void aProblemEndsTheWaitOnceItHasLastedItsTime(String problem, long seconds) {
    timer.check(List.of(problem), 0);
    timer.check(List.of(), 1);
    timer.check(List.of(problem), 2);
    timer.check(List.of(problem), 1 + seconds * Nanos.SECOND);

    assertThatThrownBy(() -> timer.check(List.of(problem), 2 + seconds * Nanos.SECOND))
        .hasMessageStartingWith(problem);
  }

  @Test
  void aRunDoesNotWaitForItsMonitoring() {
    List<String> problems = List.of("pod a-grafana-5c9f8d7b6-x2x4z: ErrImagePull: denied");
    timer.check(problems, 0);

    assertThatCode(() -> timer.check(problems, 60 * Nanos.MINUTE)).doesNotThrowAnyException();
  }
}
