package io.skymesh.runtime.control;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.apps.Foreground;
import io.skymesh.runtime.apps.NodeHosts;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.docker.DockerHosts;
import io.skymesh.runtime.helm.exec.NodePods;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.runtime.helm.release.Release;
import io.skymesh.runtime.netns.NetnsHosts;
import io.skymesh.runtime.run.RunRecord;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs a user's command in the foreground on a node of a live run.
 *
 * @param command empty to run the image's own command
 * @param image null to run the command where the node's daemon is
 */
public record NodeExec(String node, List<String> command, @Nullable String image) {
  private static final Duration POLL = Duration.ofMillis(200);

  /** Returns the command's exit status. A null id chooses this user's only live run. */
  public int inRun(@Nullable String run) throws InterruptedException {
    RunRecord first = RunRecord.chooseLive(run);
    if (first.release() != null) {
      return inRelease(KubeTarget.of(first.release()));
    }
    RunRecord record = awaitStart(first);
    int address = record.nodes().indexOf(node);
    if (address < 0) {
      throw new BadInputException(Text.unknown("node", node, record.nodes()));
    }
    return Foreground.run(
        record.runtime().equals("docker")
            ? new DockerHosts(record.id())
            : new NetnsHosts(record.holders()),
        request(address));
  }

  /** Runs the command in a Helm release, and returns its exit status. */
  public int inRelease(KubeTarget target) throws InterruptedException {
    try (Release release = LiveRun.openRelease(target)) {
      Status status = release.api().status();
      long deadlineNs = System.nanoTime() + release.settings().silenceTimeoutNs();
      while (status.timeS() == 0 && status.failure() == null) {
        if (System.nanoTime() - deadlineNs > 0) {
          throw new RunFailedException("the run has not started; see 'skymesh status'");
        }
        Thread.sleep(POLL);
        status = release.awaitController(0, span -> LockSupport.parkNanos(span.toNanos()));
      }
      if (status.phase().compareTo(Status.Phase.RUNNING) > 0) {
        throw new RunFailedException("run " + status.runId() + " has ended");
      }
      NodePods pods = release.pods();
      return Foreground.run(
          release.hosts(pods),
          request(pods.address(node)),
          CompletableFuture.runAsync(() -> awaitEnd(release.api()), Thread::startVirtualThread));
    }
  }

  private static void awaitEnd(ApiClient api) {
    while (true) {
      try {
        if (api.status().phase() != Status.Phase.RUNNING) {
          return;
        }
      } catch (RunFailedException _) {
        // If the controller has gone, the node's container ends by itself.
      }
      LockSupport.parkNanos(2 * Nanos.SECOND);
    }
  }

  private NodeHosts.ExecRequest request(int address) {
    return new NodeHosts.ExecRequest(
        address,
        command,
        image,
        NodeHosts.ExecRequest.identity(address, node),
        Path.of(""),
        Foreground.streams());
  }

  /**
   * Waits for time 0, because the channel carries no frames before it. No timeout is needed, since
   * the run itself fails if it cannot start.
   */
  private static RunRecord awaitStart(RunRecord first) throws InterruptedException {
    if (first.runtime().equals("local")) {
      throw new BadInputException(
          "run "
              + first.id()
              + " is in local, where nodes have no network of their own; use --runtime netns,"
              + " docker or helm");
    }
    while (true) {
      RunRecord record = RunRecord.chooseLive(first.id());
      Status status = record.url() == null ? null : new ApiClient(record.url()).status();
      if (status != null && status.phase().compareTo(Status.Phase.RUNNING) > 0) {
        throw new RunFailedException("run " + record.id() + " has ended");
      }
      if (status != null && status.timeS() > 0 && !record.nodes().isEmpty()) {
        return record;
      }
      if (record.owner().isEmpty()) {
        throw new RunFailedException(
            "run " + record.id() + " was killed as it started; use 'skymesh down'");
      }
      Thread.sleep(POLL);
    }
  }
}
