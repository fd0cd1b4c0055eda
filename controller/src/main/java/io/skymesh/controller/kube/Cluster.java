package io.skymesh.controller.kube;

import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.autoscaling.v1.Scale;
import io.fabric8.kubernetes.api.model.autoscaling.v1.ScaleBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.deployment.PodPlacement;
import io.skymesh.core.RunFailedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/**
 * Scales and watches the pods of a Helm release, from inside the controller's pod. The chart's Role
 * allows only the requests that the controller makes, so a new kind of request needs a new rule
 * there.
 */
public final class Cluster implements Deployment.Pods, AutoCloseable {
  private final KubernetesClient client;
  private final ReleaseSettings settings;
  private final PodPlacement placement;
  private final List<String> earlierRuns;
  private final Instant since = Instant.now();
  private final CompletableFuture<String> failure = new CompletableFuture<>();
  private final ScheduledExecutorService checks =
      Executors.newSingleThreadScheduledExecutor(
          Thread.ofPlatform().daemon().name("pods").factory());

  /** The replicas that each StatefulSet has been given, by its name. */
  private final Map<String, Integer> scaled = new ConcurrentHashMap<>();

  private final Set<String> statefulSetUids = ConcurrentHashMap.newKeySet();

  /** Whether every StatefulSet has all the replicas that the run needs. */
  private volatile boolean fullyScaled;

  private volatile List<String> problems = List.of();
  private volatile boolean prepared;

  public Cluster(
      KubernetesClient client,
      ReleaseSettings settings,
      PodPlacement placement,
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

  /**
   * Starts to scale the StatefulSets up to the given number of nodes, and to watch the release's
   * pods.
   */
  public void launch(int nodes, IntSupplier nodesReady) {
    blockEvictions(true);
    SharedIndexInformer<Pod> pods =
        KubeRequest.call(
            "watch pods",
            () -> client.pods().withLabels(ReleaseSettings.labels(settings.release())).inform());
    SharedIndexInformer<Event> warnings =
        KubeRequest.call(
            "watch events", () -> client.v1().events().withField("type", "Warning").inform());
    scaleUp(nodes, 0, pods.getStore().list());
    checks.scheduleWithFixedDelay(
        () -> check(nodes, nodesReady, pods.getStore().list(), warnings.getStore().list()),
        0,
        1,
        TimeUnit.SECONDS);
  }

  private void check(int nodes, IntSupplier nodesReady, List<Pod> pods, List<Event> warnings) {
    List<String> found =
        new ArrayList<>(new PodProblems(warnings, since, Instant.now()).of(pods, statefulSetUids));
    try {
      if (!fullyScaled) {
        scaleUp(nodes, (double) nodesReady.getAsInt() / nodes, pods);
      }
    } catch (RunFailedException e) {
      found.add(RunFailedException.describe(e));
    }
    problems = List.copyOf(found);
  }

  private void scaleUp(int nodes, double readyShare, List<Pod> pods) {
    int tunPods = placement.tunNodes().size();
    boolean ordinary =
        scaleUp(settings.statefulSet(false), placement.ordinaryPods(nodes), readyShare, pods);
    boolean tun = tunPods == 0 || scaleUp(settings.statefulSet(true), tunPods, readyShare, pods);
    fullyScaled = ordinary && tun;
  }

  /**
   * Scales one StatefulSet up by a step, and returns whether it has all the replicas that are
   * wanted.
   */
  private boolean scaleUp(String name, int wanted, double readyShare, List<Pod> pods) {
    List<Pod> own =
        pods.stream()
            .filter(
                pod ->
                    pod.getMetadata().getOwnerReferences().stream()
                        .anyMatch(owner -> owner.getName().equals(name)))
            .toList();
    int replicas = StartWindow.replicas(own, wanted, readyShare);
    if (replicas > scaled.getOrDefault(name, -1)) {
      statefulSetUids.add(scale(name, replicas));
      scaled.put(name, replicas);
    }
    return replicas >= wanted;
  }

  /** Sets the PodDisruptionBudget to refuse all evictions or to allow all. */
  public void blockEvictions(boolean block) {
    if (settings.disruptionBudget()) {
      String patch = "{\"spec\": {\"maxUnavailable\": " + (block ? "0" : "\"100%\"") + "}}";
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

  /**
   * Records that the apps' containers are ready, so that time can start once the nodes are ready
   * too.
   */
  public void markPrepared() {
    prepared = true;
  }

  @Override
  public PodPlacement placement() {
    return placement;
  }

  @Override
  public void delete(PodPlacement.Position position) {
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

  /** Sets the replicas of a StatefulSet, and returns the StatefulSet's uid. */
  private String scale(String name, int replicas) {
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
