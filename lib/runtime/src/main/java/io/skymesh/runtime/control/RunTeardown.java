package io.skymesh.runtime.control;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.docker.Docker;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.runtime.helm.release.Helm;
import io.skymesh.runtime.helm.release.Release;
import io.skymesh.runtime.run.RunRecord;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Stops runs and removes all that they made, also after the command that started them has crashed.
 */
public final class RunTeardown {
  private static final long STOP_TIMEOUT_S = 120;

  private RunTeardown() {}

  /**
   * Stops runs that this user started on this host.
   *
   * @param run the id of one run, or null for any
   * @param all whether several runs may be stopped at once
   */
  public static void stopRuns(@Nullable String run, boolean all) {
    List<RunRecord> records =
        RunRecord.all().stream().filter(record -> run == null || record.id().equals(run)).toList();
    if (records.size() > 1 && !all) {
      throw new BadInputException("choose one with --run, or say --all:" + RunRecord.list(records));
    }
    records.forEach(RunTeardown::down);
    if (records.isEmpty() && run != null) {
      // The record may be lost or belong to another user, but Docker can still find the run by its
      // label.
      if (!Docker.answers() || !removeContainers(run)) {
        throw new BadInputException("there is no run " + Text.quote(run));
      }
      System.out.println("Run " + run + " is down.");
    } else if (records.isEmpty()) {
      System.out.println("No run is up.");
    }
  }

  /** Stops the runs of a Helm release, and uninstalls the release. */
  public static void stopRelease(KubeTarget target) {
    List<RunRecord> records =
        RunRecord.all().stream()
            .filter(
                record ->
                    record.release() != null && KubeTarget.of(record.release()).equals(target))
            .toList();
    records.forEach(RunTeardown::down);
    Helm helm = new Helm(target, List.of());
    if (records.isEmpty() || helm.isInstalled()) {
      // Opening the release fails if it is of another chart, which must not be uninstalled.
      new Release(target).close();
      helm.uninstall();
      System.out.println("Release " + target.release() + " is down.");
    }
  }

  private static void down(RunRecord record) {
    record.owner().ifPresent(RunTeardown::stop);
    if (record.runtime().equals("docker")) {
      removeContainers(record.id());
    }
    if (record.release() != null) {
      new Helm(KubeTarget.of(record.release()), List.of()).uninstallRun(record.id());
    }
    record.delete();
    System.out.println("Run " + record.id() + " is down.");
  }

  private static boolean removeContainers(String runId) {
    try (Progress progress = Progress.onStandardError()) {
      return Docker.removeRun(runId, progress::show);
    }
  }

  /** Sends SIGTERM first, because a run that is asked to stop cleans up after itself. */
  private static void stop(ProcessHandle owner) {
    owner.destroy();
    long deadlineNs = System.nanoTime() + STOP_TIMEOUT_S * Nanos.SECOND;
    try (Progress progress = Progress.onStandardError()) {
      while (owner.onExit().completeOnTimeout(owner, 1, TimeUnit.SECONDS).join().isAlive()) {
        if (System.nanoTime() - deadlineNs > 0) {
          owner.destroyForcibly();
          return;
        }
        progress.show("waiting for the run to clean up after itself");
      }
    }
  }
}
