package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.skymesh.core.Words;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts what is wrong with a pod into words. */
final class PodProblems {
  private static final Set<String> ORDINARY_WAITS = Set.of("ContainerCreating", "PodInitializing");
  private static final int LONGEST = 400;

  private PodProblems() {}

  /**
   * Nothing if the pod is well, on its way up, or being deleted.
   *
   * @param since a crash before this was in an earlier run
   */
  static Optional<String> of(Pod pod, Instant since) {
    PodStatus status = pod.getStatus();
    if (status == null || pod.getMetadata().getDeletionTimestamp() != null) {
      return Optional.empty();
    }
    Stream<String> failed =
        "Failed".equals(status.getPhase()) && status.getReason() != null
            ? Stream.of(words(status.getReason(), status.getMessage()))
            : Stream.empty();
    return Stream.of(
            failed,
            status.getConditions().stream().flatMap(PodProblems::unscheduled),
            status.getContainerStatuses().stream().flatMap(container -> trouble(container, since)))
        .flatMap(Function.identity())
        .findFirst()
        .map(cause -> "pod " + pod.getMetadata().getName() + ": " + cause)
        .map(text -> Words.printable(text.substring(0, Math.min(text.length(), LONGEST))));
  }

  private static Stream<String> unscheduled(PodCondition condition) {
    return "PodScheduled".equals(condition.getType()) && "False".equals(condition.getStatus())
        ? Stream.of(words(condition.getReason(), condition.getMessage()))
        : Stream.empty();
  }

  private static Stream<String> trouble(ContainerStatus container, Instant since) {
    ContainerState now = Objects.requireNonNullElseGet(container.getState(), ContainerState::new);
    ContainerState last =
        Objects.requireNonNullElseGet(container.getLastState(), ContainerState::new);
    ContainerStateTerminated end =
        now.getTerminated() != null ? now.getTerminated() : last.getTerminated();
    if (end != null
        && end.getExitCode() != 0
        && (now.getRunning() == null
            || (end.getFinishedAt() != null
                && Instant.parse(end.getFinishedAt()).isAfter(since)))) {
      String state =
          now.getWaiting() != null
              ? now.getWaiting().getReason()
              : now.getRunning() != null ? "restarted" : "down";
      return Stream.of(
          state
              + " after "
              + container.getName()
              + " ended with status "
              + end.getExitCode()
              + ", "
              + words(end.getReason(), end.getMessage()));
    }
    return Stream.ofNullable(now.getWaiting())
        .filter(wait -> wait.getReason() != null && !ORDINARY_WAITS.contains(wait.getReason()))
        .map(wait -> words(wait.getReason(), wait.getMessage()));
  }

  /** A container's message is the tail of its log, whose last line has the cause. */
  private static String words(@Nullable String reason, @Nullable String message) {
    String lastLine =
        Objects.requireNonNullElse(message, "").strip().lines().reduce("", (_, last) -> last);
    return Objects.requireNonNullElse(reason, "Unknown")
        + (lastLine.isEmpty() ? "" : ": " + lastLine);
  }
}
