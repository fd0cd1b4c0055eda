package io.skymesh.cli;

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
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code skymesh down}. */
@Command(
    name = "down",
    description =
        "Stops a run and removes all that it made, also after a crash. Needs no scenario.")
final class DownCommand implements Runnable {
  private static final long PATIENCE_S = 120;

  @Option(names = "--run", paramLabel = "ID", description = "Which run, if there are several.")
  private @Nullable String run;

  @Option(names = "--all", description = "Every run of this user.")
  private boolean all;

  @Mixin private ReleaseOptions named = new ReleaseOptions();

  @Override
  public void run() {
    KubeTarget target = named.target();
    if (target != null) {
      uninstall(target);
      return;
    }
    List<RunRecord> records =
        RunRecord.all().stream().filter(record -> run == null || record.id().equals(run)).toList();
    if (records.size() > 1 && !all) {
      throw new BadInputException("choose one with --run, or say --all:" + RunRecord.list(records));
    }
    records.forEach(DownCommand::down);
    if (records.isEmpty() && run != null) {
      // The record may be lost, or another user's; the engine still knows the run by its label.
      if (!Docker.answers() || !removeContainers(run)) {
        throw new BadInputException("there is no run " + Text.quote(run));
      }
      System.out.println("Run " + run + " is down.");
    } else if (records.isEmpty()) {
      System.out.println("No run is up.");
    }
  }

  private void uninstall(KubeTarget target) {
    if (run != null || all) {
      throw new BadInputException("--release goes with neither --run nor --all");
    }
    List<RunRecord> records =
        RunRecord.all().stream()
            .filter(
                record ->
                    record.release() != null && KubeTarget.of(record.release()).equals(target))
            .toList();
    records.forEach(DownCommand::down);
    Helm helm = new Helm(target, List.of());
    if (records.isEmpty() || helm.isInstalled()) {
      // A release of another chart is refused.
      new Release(target).close();
      helm.uninstall();
      System.out.println("Release " + target.release() + " is down.");
    }
  }

  private static void down(RunRecord record) {
    record.owner().ifPresent(DownCommand::stop);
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

  /** A run that is asked to stop cleans up after itself. */
  private static void stop(ProcessHandle owner) {
    owner.destroy();
    long giveUpNs = System.nanoTime() + PATIENCE_S * Nanos.SECOND;
    try (Progress progress = Progress.onStandardError()) {
      while (owner.onExit().completeOnTimeout(owner, 1, TimeUnit.SECONDS).join().isAlive()) {
        if (System.nanoTime() - giveUpNs > 0) {
          owner.destroyForcibly();
          return;
        }
        progress.show("waiting for the run to clean up after itself");
      }
    }
  }
}
