package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Objects;

/**
 * Limits how many pods of a StatefulSet start at once. If hundreds started together, they would
 * starve the kubelets of a small cluster, and the controller too.
 */
final class StartWindow {
  private static final int STARTING_PER_WORKER = 8;
  private static final int MIN_STARTING = 16;

  private StartWindow() {}

  /**
   * Returns how many replicas to ask for now.
   *
   * @param pods the pods that the StatefulSet has
   * @param readyShare the share of all the run's nodes that are ready
   */
  static int replicas(List<Pod> pods, int wanted, double readyShare) {
    long workers =
        pods.stream()
            .map(pod -> pod.getSpec().getNodeName())
            .filter(Objects::nonNull)
            .distinct()
            .count();
    // Unschedulable pods do not count as starting, so that an autoscaler soon sees all the pods for
    // which there is no room.
    long settled =
        Math.round(wanted * readyShare)
            + pods.stream().filter(StartWindow::isUnschedulable).count();
    long allowed = settled + Math.max(MIN_STARTING, STARTING_PER_WORKER * workers);
    return (int) Math.min(Math.max(allowed, pods.size()), wanted);
  }

  private static boolean isUnschedulable(Pod pod) {
    return pod.getStatus().getConditions().stream()
        .anyMatch(condition -> "Unschedulable".equals(condition.getReason()));
  }
}
