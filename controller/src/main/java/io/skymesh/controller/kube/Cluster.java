package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.autoscaling.v1.ScaleBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.skymesh.controller.live.Venue;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A release's objects, in the controller's own namespace. The chart's Role allows just the requests
 * that are made here.
 */
public final class Cluster implements AutoCloseable {
  /** A pod may have to wait for a machine, and for its image. */
  private static final long RETURN_PATIENCE_NS = 5 * Nanos.MINUTE;

  private final KubernetesClient client = new KubernetesClientBuilder().build();
  private final String release;
  private final String statefulSet;
  private final int nodesPerPod;
  private final CompletableFuture<String> failure = new CompletableFuture<>();

  public Cluster(String release, String statefulSet, int nodesPerPod) {
    this.release = release;
    this.statefulSet = statefulSet;
    this.nodesPerPod = nodesPerPod;
  }

  public Venue venue(Token token) {
    return new Venue(
        "helm",
        token,
        Token.NONE,
        RETURN_PATIENCE_NS,
        nodesPerPod,
        ordinal -> Thread.startVirtualThread(() -> delete(statefulSet + "-" + ordinal)));
  }

  /** Completes with the cause if the cluster refuses something that the run needs. */
  public CompletableFuture<String> failure() {
    return failure;
  }

  /**
   * Sizes the StatefulSet for so many nodes, and from then on tells of all its release's sick pods.
   */
  public void launch(int nodes, Consumer<List<String>> onProblems) {
    attempt(
        "watch pods",
        () ->
            client
                .pods()
                .withLabels(
                    Map.of(
                        "app.kubernetes.io/name", "skymesh", "app.kubernetes.io/instance", release))
                .inform(new Watcher(onProblems)));
    attempt(
        "scale " + statefulSet,
        () ->
            client
                .apps()
                .statefulSets()
                .withName(statefulSet)
                .scale(
                    new ScaleBuilder()
                        .withNewMetadata()
                        .withName(statefulSet)
                        .withNamespace(client.getNamespace())
                        .endMetadata()
                        .withNewSpec()
                        .withReplicas(Math.ceilDiv(nodes, nodesPerPod))
                        .endSpec()
                        .build()));
  }

  @Override
  public void close() {
    client.close();
  }

  private void delete(String pod) {
    attempt("delete pod " + pod, () -> client.pods().withName(pod).delete());
  }

  private void attempt(String what, Runnable request) {
    try {
      request.run();
    } catch (KubernetesClientException e) {
      Throwable cause = e.getStatus() == null && e.getCause() != null ? e.getCause() : e;
      failure.complete(
          "cannot "
              + what
              + ": "
              + (e.getStatus() == null
                  ? RunFailedException.describe(cause)
                  : e.getStatus().getMessage()));
    }
  }

  private static final class Watcher implements ResourceEventHandler<Pod> {
    private final Consumer<List<String>> onProblems;
    private final Instant since = Instant.now();
    private final Map<String, String> byPod = new TreeMap<>();

    Watcher(Consumer<List<String>> onProblems) {
      this.onProblems = onProblems;
    }

    @Override
    public void onAdd(Pod pod) {
      note(pod, PodProblems.of(pod, since).orElse(null));
    }

    @Override
    public void onUpdate(Pod before, Pod pod) {
      onAdd(pod);
    }

    @Override
    public void onDelete(Pod pod, boolean stateUnknown) {
      note(pod, null);
    }

    private synchronized void note(Pod pod, @Nullable String problem) {
      byPod.compute(pod.getMetadata().getName(), (_, _) -> problem);
      onProblems.accept(List.copyOf(byPod.values()));
    }
  }
}
