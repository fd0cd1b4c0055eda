package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Objects;

/**
 * Lets a StatefulSet grow as fast as its nodes get ready. Hundreds that start at once starve a
 * small cluster's kubelets, and the controller with them.
 */
final class StartWindow {
  private static final int STARTING_PER_WORKER = 8;
  private static final int MIN_STARTING = 16;

  private StartWindow() {}

  /**
   * How many replicas to ask for now, given the pods that the StatefulSet has.
   *
   * @param readyShare of all the run's nodes
   */
  static int replicas(List<Pod> pods, int wanted, double readyShare) {
    long workers =
        pods.stream()
            .map(pod -> pod.getSpec().getNodeName())
            .filter(Objects::nonNull)
            .distinct()
            .count();
    // An autoscaler should see at once all the pods for which there is no room.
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
