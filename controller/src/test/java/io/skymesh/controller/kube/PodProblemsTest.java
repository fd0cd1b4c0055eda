package io.skymesh.controller.kube;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the pod states that are hard to bring about on a real cluster. In each test, the controller
 * started at 00:10:00.
 */
class PodProblemsTest {
  private static List<String> problems(String now, String metadata, String status) {
    Pod pod =
        new KubernetesSerialization()
            .unmarshal(
                """
                metadata: {name: p, uid: u, labels: {}, creationTimestamp: "2026-01-01T00:00:00Z", %s}
                spec: {nodeName: w}
                status: {%s}
                """
                    .formatted(metadata, status),
                Pod.class);
    return new PodProblems(
            List.of(),
            Instant.parse("2026-01-01T00:10:00Z"),
            Instant.parse("2026-01-01T00:" + now + "Z"))
        .of(List.of(pod), Set.of());
  }

  private static String crashedAt(String time) {
    return """
    phase: Running, containerStatuses: [{name: node, state: {waiting: {reason: CrashLoopBackOff}},
      lastState: {terminated: {exitCode: 137, reason: OOMKilled, finishedAt: "2026-01-01T00:%sZ"}}}]
    """
        .formatted(time)
        .replace("\n", "");
  }

  @Test
  void aCrashCountsAtOnceButAnEndWithTheEarlierControllerOnlyIfItLasts() {
    String crash = "pod p: CrashLoopBackOff after node ended with status 137, OOMKilled";

    assertThat(problems("10:06", "", crashedAt("10:05"))).containsExactly(crash);
    assertThat(problems("10:06", "", crashedAt("09:58"))).isEmpty();
    assertThat(problems("10:31", "", crashedAt("09:58"))).containsExactly(crash);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "00:01 | phase: Pending, conditions: [{type: PodScheduled, status: 'False', reason:"
            + " Unschedulable, message: Too many pods}] | Unschedulable: Too many pods",
        "00:01 | phase: Failed, reason: Evicted, message: low on memory | Evicted: low on memory",
        "01:01 | phase: Pending | stuck in Pending on worker w: the worker has not taken it up; is"
            + " it down?",
        "00:59 | phase: Pending, containerStatuses: [{state: {waiting: {reason:"
            + " ContainerCreating}}}] |",
        "01:01 | phase: Pending, containerStatuses: [{state: {waiting: {reason:"
            + " ContainerCreating}}}] | stuck in ContainerCreating on worker w: it may still be"
            + " pulling an image",
        "00:01 | phase: Pending, initContainerStatuses: [{state: {waiting: {reason: ErrImagePull,"
            + " message: denied}}}] | ErrImagePull: denied",
        "00:01 | phase: Running, conditions: [{type: Ready, status: 'False'}], containerStatuses:"
            + " [{ready: true}] | not ready, as worker w has stopped reporting",
        "00:30 | phase: Running, conditions: [{type: Ready, status: 'False', reason: Slow}],"
            + " containerStatuses: [{started: true}] |",
        "01:01 | phase: Running, conditions: [{type: Ready, status: 'False', reason: Slow}],"
            + " containerStatuses: [{started: true}] | not ready: Slow",
        "20:00 | phase: Running, conditions: [{type: Ready, status: 'True'}], containerStatuses:"
            + " [{ready: true}] |"
      })
  void aStateIsReportedWithItsCause(String now, String status, String cause) {
    assertThat(problems(now, "", status))
        .isEqualTo(cause == null ? List.of() : List.of("pod p: " + cause));
  }

  @Test
  void aDeletionIsAProblemOnlyOnceItIsOverdue() {
    String deleted = "deletionTimestamp: '2026-01-01T00:11:00Z'";

    assertThat(problems("11:05", deleted, crashedAt("10:59"))).isEmpty();
    assertThat(problems("11:11", deleted, "phase: Running"))
        .containsExactly("pod p: stuck in Terminating; is worker w down?");
  }
}
