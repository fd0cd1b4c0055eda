package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.autoscaling.v1.Scale;
import io.fabric8.kubernetes.api.model.autoscaling.v1.ScaleBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import io.skymesh.controller.live.Placement;
import io.skymesh.controller.live.Venue;
import io.skymesh.core.RunFailedException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * A release's objects, in the controller's own namespace. The chart's Role allows just the requests
 * that the controller makes.
 */
public final class Cluster implements Venue.Pods, AutoCloseable {
  private final KubernetesClient client;
  private final ReleaseSettings settings;
  private final Placement placement;
  private final List<String> earlierRuns;
  private final Instant since = Instant.now();
  private final CompletableFuture<String> failure = new CompletableFuture<>();
  private final ScheduledExecutorService checks =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().daemon().name("pods").factory());
  private volatile List<String> problems = List.of();
  private volatile boolean prepared;

  public Cluster(
      KubernetesClient client,
      ReleaseSettings settings,
      Placement placement,
      List<String> earlierRuns) {
    this.client = client;
    this.settings = settings;
    this.placement = placement;
    this.earlierRuns = earlierRuns;
  }

  /** Completes with the cause if the cluster refuses something that the run needs. */
  public CompletableFuture<String> failure() {
    return failure;
  }

  /** Sizes the StatefulSets for so many nodes, and from then on watches the release's pods. */
  public void launch(int nodes) {
    guardAgainstDrains(true);
    SharedIndexInformer<Pod> pods =
        KubeRequest.call(
            "watch pods",
            () -> client.pods().withLabels(ReleaseSettings.labels(settings.release())).inform());
    SharedIndexInformer<Event> warnings =
        KubeRequest.call(
            "watch events", () -> client.v1().events().withField("type", "Warning").inform());
    Set<String> statefulSets = new HashSet<>(Set.of(scale(false, placement.ordinaryPods(nodes))));
    if (!placement.tunNodes().isEmpty()) {
      statefulSets.add(scale(true, placement.tunNodes().size()));
    }
    checks.scheduleWithFixedDelay(
        () ->
            problems =
                new PodProblems(warnings.getStore().list(), since, Instant.now())
                    .of(pods.getStore().list(), statefulSets),
        0,
        1,
        TimeUnit.SECONDS);
  }

  /** Has the disruption budget refuse every eviction, or none. */
  public void guardAgainstDrains(boolean guard) {
    if (settings.disruptionBudget()) {
      String patch = "{\"spec\": {\"maxUnavailable\": " + (guard ? "0" : "\"100%\"") + "}}";
      KubeRequest.call(
          "change the disruption budget",
          () ->
              client
                  .policy()
                  .v1()
                  .podDisruptionBudget()
                  .withName(settings.name() + "-run")
                  .patch(PatchContext.of(PatchType.JSON_MERGE), patch));
    }
  }

  /** Lets time start once the nodes are ready. */
  public void markPrepared() {
    prepared = true;
  }

  @Override
  public Placement placement() {
    return placement;
  }

  @Override
  public void delete(Placement.Position position) {
    String pod = settings.podName(position);
    checks.execute(
        () -> {
          try {
            KubeRequest.call("delete pod " + pod, () -> client.pods().withName(pod).delete());
          } catch (RunFailedException e) {
            failure.complete(RunFailedException.describe(e));
          }
        });
  }

  @Override
  public boolean areReplaced() {
    return true;
  }

  @Override
  public boolean arePrepared() {
    return prepared;
  }

  @Override
  public List<String> problems() {
    return problems;
  }

  @Override
  public List<String> earlierRuns() {
    return earlierRuns;
  }

  @Override
  public void close() {
    checks.shutdownNow();
  }

  /** Gives the StatefulSet's uid. */
  private String scale(boolean ownTun, int replicas) {
    String name = settings.statefulSet(ownTun);
    Scale scale =
        new ScaleBuilder()
            .withNewMetadata()
            .withName(name)
            .withNamespace(client.getNamespace())
            .endMetadata()
            .withNewSpec()
            .withReplicas(replicas)
            .endSpec()
            .build();
    return KubeRequest.call(
            "scale " + name, () -> client.apps().statefulSets().withName(name).scale(scale))
        .getMetadata()
        .getUid();
  }
}
