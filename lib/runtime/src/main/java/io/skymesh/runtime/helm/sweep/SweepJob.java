package io.skymesh.runtime.helm.sweep;

import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.skymesh.controller.kube.KubeRequest;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.helm.kube.ProblemTimer;
import io.skymesh.runtime.helm.release.Helm;
import io.skymesh.runtime.helm.release.Release;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An Indexed Job whose pods carry out a sweep's runs in {@code sim}. A pod takes the next run when
 * it is free, so the sweep proceeds with as many pods as the cluster has room for.
 */
public final class SweepJob implements AutoCloseable {
  private static final int MAX_ATTEMPTS = 3;
  private static final Duration POLL = Duration.ofMillis(200);

  private final KubernetesClient client;
  private final Job job;
  private final long timeoutNs;
  private final Progress progress;
  private final ProblemTimer problems;
  private final Set<String> attached = new HashSet<>();
  private final Set<String> warned = new HashSet<>();
  private final Set<SweepPod> live = ConcurrentHashMap.newKeySet();
  private final Queue<SweepPod> idle = new ConcurrentLinkedQueue<>();
  private long hadPodNs = System.nanoTime();
  private long checkedNs = System.nanoTime();

  /** Creates the Job, as the chart describes it. */
  public SweepJob(Helm helm, int pods, Progress progress) {
    this.progress = progress;
    Job wanted =
        helm.render(Map.of("internal", Map.of("sweepPods", pods)), "sweep.yaml", Job.class);
    timeoutNs =
        (long)
            Quantity.TIME.parse(
                wanted.getMetadata().getAnnotations().getOrDefault("skymesh/patience", ""));
    problems = new ProblemTimer(timeoutNs);
    client = helm.target().connect();
    job = KubeRequest.call("create a Job", () -> client.resource(wanted).create());
    progress.note(
        Text.format(
            "Job %s in namespace %s has %s",
            job.getMetadata().getName(), client.getNamespace(), Text.count(pods, "pod")));
  }

  /**
   * Attaches to new pods, and fails if no pod has been running for too long. Call this at least
   * once a second.
   */
  public void maintain() {
    long nowNs = System.nanoTime();
    if (nowNs - checkedNs < Nanos.SECOND) {
      return;
    }
    checkedNs = nowNs;
    live.forEach(pod -> pod.maintain(nowNs));
    live.removeIf(SweepPod::hasEnded);
    List<String> now = live.size() < job.getSpec().getParallelism() ? attachToNew() : List.of();
    if (live.isEmpty()) {
      problems.check(now, nowNs);
      if (nowNs - hadPodNs > timeoutNs) {
        throw new RunFailedException(
            "no pod of Job "
                + job.getMetadata().getName()
                + " has been running for "
                + Text.seconds(timeoutNs));
      }
    } else {
      hadPodNs = nowNs;
      problems.check(List.of(), nowNs);
      now.stream()
          .filter(problem -> warned.add(problem.replaceFirst("pod \\S+ ", "")))
          .forEach(problem -> progress.note("skymesh: warning: " + problem));
    }
  }

  /**
   * Carries out one run in a pod, and returns the text of its report, or null if the sweep stops
   * first.
   */
  public @Nullable String simulate(
      Scenario.Source source, int seed, DoubleConsumer share, BooleanSupplier stopping) {
    int attempts = 0;
    while (!stopping.getAsBoolean()) {
      SweepPod pod = idle.poll();
      if (pod == null || pod.hasEnded()) {
        LockSupport.parkNanos(POLL.toNanos());
        continue;
      }
      try {
        String report = pod.simulate(source, seed, share);
        idle.add(pod);
        return report;
      } catch (IOException e) {
        pod.close();
        live.remove(pod);
        if (++attempts == MAX_ATTEMPTS && !stopping.getAsBoolean()) {
          throw new RunFailedException(
              "it was tried in "
                  + MAX_ATTEMPTS
                  + " pods, which may have lacked memory (see the Helm value resources.sweep) or"
                  + " lost their connection. In the last",
              e);
        }
      }
    }
    return null;
  }

  /** Ends the runs that are under way, and deletes the Job. */
  @Override
  public void close() {
    live.forEach(SweepPod::close);
    try (client) {
      KubeRequest.call(
          "delete Job " + job.getMetadata().getName(),
          () ->
              client.resource(job).withPropagationPolicy(DeletionPropagation.BACKGROUND).delete());
    } catch (RunFailedException e) {
      progress.note("skymesh: warning: " + e.getMessage());
    }
  }

  /** Attaches to the pods that have started, and returns the problems of those that have not. */
  private List<String> attachToNew() {
    try {
      List<Pod> pods =
          KubeRequest.call(
                  "list pods",
                  () -> client.pods().withLabelSelector(job.getSpec().getSelector()).list())
              .getItems();
      for (Pod pod : pods) {
        String name = pod.getMetadata().getName();
        if ("Running".equals(pod.getStatus().getPhase()) && !attached.contains(name)) {
          SweepPod worker = new SweepPod(client, name, timeoutNs);
          attached.add(name);
          live.add(worker);
          idle.add(worker);
        }
      }
      // Pods that were attached earlier are left out, because the Job replaces any of them that has
      // ended.
      return Release.problems(
          client,
          pods.stream().filter(pod -> !attached.contains(pod.getMetadata().getName())).toList(),
          Set.of(job.getMetadata().getUid()));
    } catch (IOException | RunFailedException e) {
      return List.of("cannot attach to the Job's pods: " + RunFailedException.describe(e));
    }
  }
}
