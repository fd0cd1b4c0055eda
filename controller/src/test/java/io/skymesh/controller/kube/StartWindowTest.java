package io.skymesh.controller.kube;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StartWindowTest {
  private static Stream<Pod> pods(int count, int workers) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new PodBuilder()
                    .withNewSpec()
                    .withNodeName(workers == 0 ? null : "worker" + i % workers)
                    .endSpec()
                    .withNewStatus()
                    .addNewCondition()
                    .withReason(workers == 0 ? "Unschedulable" : null)
                    .endCondition()
                    .endStatus()
                    .build());
  }

  @ParameterizedTest
  @CsvSource({
    "  0,   0, 1,  16",
    "  0,  16, 1,  16",
    " 10,  30, 5,  50",
    "470,  20, 5, 500",
    "  0, 300, 5, 300",
    "  0, 600, 5, 500",
    "  0,  16, 0,  32"
  })
  void keepsEightPodsStartingOnEachWorkerAndTakesNoneAwayThatIsWanted(
      int ready, int waiting, int workers, int replicas) {
    List<Pod> pods = pods(ready + waiting, workers).toList();

    assertThat(StartWindow.replicas(pods, 500, ready / 500.0)).isEqualTo(replicas);
  }
}
