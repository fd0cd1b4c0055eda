package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStateWaiting;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.skymesh.core.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes what is wrong with a release's pods at one moment, in messages for the user. */
public final class PodProblems {
  public static final String COMPONENT = "app.kubernetes.io/component";

  private static final Set<String> ORDINARY_WAITS = Set.of("ContainerCreating", "PodInitializing");

  /** A pod that takes longer than this to start is reported as a problem. */
  private static final Duration SLOW_START = Duration.ofSeconds(60);

  /**
   * A container that ended together with an earlier controller gets this long to come back, because
   * the kubelet delays restarts.
   */
  private static final Duration RESTART_WAIT = Duration.ofSeconds(30);

  private static final Duration SLOW_CHANGE = Duration.ofSeconds(10);
  private static final int MAX_LENGTH = 400;

  private final Map<String, Event> lastWarnings = new HashMap<>();
  private final Instant since;
  private final Instant now;

  /**
   * Prepares the descriptions for one moment.
   *
   * @param warnings the namespace's events of type Warning
   * @param since when this run began; a container that ended earlier belonged to an earlier run
   */
  public PodProblems(List<Event> warnings, Instant since, Instant now) {
    this.since = since;
    this.now = now;
    warnings.stream()
        .filter(
            event ->
                event.getInvolvedObject() != null && event.getInvolvedObject().getUid() != null)
        .filter(
            event ->
                !Set.of("FailedScheduling", "BackOff").contains(String.valueOf(event.getReason())))
        .sorted(Comparator.comparing(PodProblems::timeOf))
        .forEach(event -> lastWarnings.put(event.getInvolvedObject().getUid(), event));
  }

  /**
   * Returns one message for each problem.
   *
   * @param owners the uids of the objects that create the pods, such as StatefulSets
   */
  public List<String> of(List<Pod> pods, Set<String> owners) {
    Stream<String> ofPods =
        pods.stream()
            .filter(pod -> !"test".equals(pod.getMetadata().getLabels().get(COMPONENT)))
            .sorted(Comparator.comparing(pod -> pod.getMetadata().getName()))
            .flatMap(
                pod ->
                    problemOf(pod)
                        .map(cause -> "pod " + pod.getMetadata().getName() + ": " + cause)
                        .stream());
    return Stream.concat(
            owners.stream().sorted().flatMap(owner -> creationFailure(owner, pods).stream()),
            ofPods)
        .map(text -> Text.printable(shorten(text)))
        .toList();
  }

  /**
   * Cuts out the middle, because a long message starts with what failed and ends with the reason.
   */
  private static String shorten(String text) {
    return text.length() <= MAX_LENGTH
        ? text
        : text.substring(0, MAX_LENGTH / 2).replaceFirst(" \\S*$", "")
            + " ... "
            + text.substring(text.length() - MAX_LENGTH / 2).replaceFirst("^\\S* ", "");
  }

  /** Returns why the API server rejected an owner's pod, unless it has accepted one since then. */
  private Optional<String> creationFailure(String owner, List<Pod> pods) {
    Event event = lastWarnings.get(owner);
    if (event == null
        || !"FailedCreate".equals(event.getReason())
        || pods.stream()
            .filter(
                pod ->
                    pod.getMetadata().getOwnerReferences().stream()
                        .anyMatch(by -> owner.equals(by.getUid())))
            .anyMatch(
                pod -> time(pod.getMetadata().getCreationTimestamp()).isAfter(timeOf(event)))) {
      return Optional.empty();
    }
    String message = String.valueOf(event.getMessage());
    return Optional.of(
        event.getInvolvedObject().getName()
            + " cannot create pods: "
            + (message.contains("violates PodSecurity")
                ? "Pod Security forbids them; give the namespace the label"
                    + " pod-security.kubernetes.io/enforce=privileged"
                : message));
  }

  private Optional<String> problemOf(Pod pod) {
    PodStatus status = pod.getStatus();
    String deadline = pod.getMetadata().getDeletionTimestamp();
    if (deadline != null) {
      return Optional.of("stuck in Terminating; is " + worker(pod) + " down?")
          .filter(_ -> isOlder(deadline, SLOW_CHANGE));
    }
    if (status == null || "Succeeded".equals(status.getPhase())) {
      return Optional.empty();
    }
    if ("Failed".equals(status.getPhase()) && status.getReason() != null) {
      return Optional.of(describe(status.getReason(), status.getMessage()));
    }
    return falseCondition(status, "PodScheduled")
        .map(condition -> describe(condition.getReason(), condition.getMessage()))
        .or(
            () ->
                containers(status).flatMap(container -> problemOf(container).stream()).findFirst())
        .or(() -> notReady(pod));
  }

  private Optional<String> problemOf(ContainerStatus container) {
    ContainerState state = Objects.requireNonNullElseGet(container.getState(), ContainerState::new);
    ContainerStateTerminated end = lastTermination(container);
    ContainerStateWaiting wait = state.getWaiting();
    if (end != null && end.getExitCode() != 0 && !endedWithEarlierRun(container)) {
      return Optional.of(
          Text.format(
              "%s after %s ended with status %d, %s",
              wait != null ? wait.getReason() : state.getRunning() != null ? "restarted" : "down",
              container.getName(),
              end.getExitCode(),
              describe(end.getReason(), end.getMessage())));
    }
    if (wait == null
        || wait.getReason() == null
        || ORDINARY_WAITS.contains(wait.getReason())
        || (wait.getReason().equals("CrashLoopBackOff") && endedWithEarlierRun(container))) {
      return Optional.empty();
    }
    return Optional.of(describe(wait.getReason(), wait.getMessage()));
  }

  /**
   * Returns whether a container ended with the previous run. That is normal, unless the container
   * is slow to come back.
   */
  private boolean endedWithEarlierRun(ContainerStatus container) {
    ContainerStateTerminated end = lastTermination(container);
    return end != null
        && end.getFinishedAt() != null
        && time(end.getFinishedAt()).isBefore(since)
        && (container.getState().getRunning() != null || now.isBefore(since.plus(RESTART_WAIT)));
  }

  /**
   * Explains why a pod is not ready. The cause is in the kubelet's events, not in the pod's status.
   */
  private Optional<String> notReady(Pod pod) {
    PodStatus status = pod.getStatus();
    Optional<PodCondition> unready = falseCondition(status, "Ready");
    if (unready.isEmpty() && !"Pending".equals(status.getPhase())) {
      return Optional.empty();
    }
    List<ContainerStatus> containers = status.getContainerStatuses();
    String from =
        unready
            .map(PodCondition::getLastTransitionTime)
            .orElse(pod.getMetadata().getCreationTimestamp());
    Optional<String> warning =
        Optional.ofNullable(lastWarnings.get(pod.getMetadata().getUid()))
            .filter(event -> !timeOf(event).isBefore(time(from).minus(SLOW_CHANGE)))
            .map(event -> describe(event.getReason(), event.getMessage()));
    if ("Pending".equals(status.getPhase())) {
      String state =
          containers.stream()
              .map(ContainerStatus::getState)
              .flatMap(each -> Stream.ofNullable(each.getWaiting()))
              .map(ContainerStateWaiting::getReason)
              .findFirst()
              .orElse("Pending");
      // A failing probe shows that the container is running, and that the pod's status only lags
      // behind.
      boolean blocked = warning.filter(text -> !text.startsWith("Unhealthy")).isPresent();
      return isOlder(from, blocked ? SLOW_CHANGE : SLOW_START)
          ? Optional.of(
              "stuck in "
                  + state
                  + " on "
                  + worker(pod)
                  + ": "
                  + warning.orElse(
                      containers.isEmpty()
                          ? "the worker has not taken it up; is it down?"
                          : "it may still be pulling an image"))
          : Optional.empty();
    }
    if (containers.stream().allMatch(container -> Boolean.TRUE.equals(container.getReady()))) {
      // All containers look ready, so the control plane must have set the condition because the
      // kubelet stopped reporting.
      return unready
          .filter(condition -> !"ReadinessGatesNotReady".equals(condition.getReason()))
          .map(_ -> "not ready, as " + worker(pod) + " has stopped reporting");
    }
    boolean started =
        containers.stream().allMatch(container -> Boolean.TRUE.equals(container.getStarted()));
    // The kubelet marks a container as started a moment before it marks it as ready.
    boolean unhealthy =
        started && warning.filter(text -> !text.contains("Startup probe")).isPresent();
    return isOlder(from, unhealthy ? SLOW_CHANGE : SLOW_START)
        ? unready.map(
            condition ->
                "not ready: "
                    + warning.orElse(describe(condition.getReason(), condition.getMessage())))
        : Optional.empty();
  }

  private static Stream<ContainerStatus> containers(PodStatus status) {
    return Stream.concat(
        status.getInitContainerStatuses().stream(), status.getContainerStatuses().stream());
  }

  private static @Nullable ContainerStateTerminated lastTermination(ContainerStatus container) {
    return Stream.of(container.getState(), container.getLastState())
        .filter(Objects::nonNull)
        .map(ContainerState::getTerminated)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static Optional<PodCondition> falseCondition(PodStatus status, String type) {
    return status.getConditions().stream()
        .filter(
            condition -> type.equals(condition.getType()) && "False".equals(condition.getStatus()))
        .findFirst();
  }

  private static String worker(Pod pod) {
    return pod.getSpec().getNodeName() == null
        ? "no worker yet"
        : "worker " + pod.getSpec().getNodeName();
  }

  private boolean isOlder(@Nullable String timestamp, Duration age) {
    return timestamp != null && time(timestamp).plus(age).isBefore(now);
  }

  private static Instant timeOf(Event event) {
    return time(
        event.getLastTimestamp() != null
            ? event.getLastTimestamp()
            : event.getMetadata().getCreationTimestamp());
  }

  private static Instant time(@Nullable String timestamp) {
    return timestamp == null ? Instant.EPOCH : Instant.parse(timestamp);
  }

  /**
   * Joins a reason and the last line of a message. A container's message is the tail of its log,
   * where the last line has the cause.
   */
  private static String describe(@Nullable String reason, @Nullable String message) {
    String lastLine =
        Objects.requireNonNullElse(message, "").strip().lines().reduce("", (_, last) -> last);
    return Objects.requireNonNullElse(reason, "Unknown")
        + (lastLine.isEmpty() ? "" : ": " + lastLine);
  }
}
