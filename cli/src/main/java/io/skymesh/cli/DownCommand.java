package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.runtime.control.RunTeardown;
import io.skymesh.runtime.helm.kube.KubeTarget;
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

  @Option(names = "--run", paramLabel = "ID", description = "Which run, if there are several.")
  private @Nullable String run;

  @Option(names = "--all", description = "Every run of this user.")
  private boolean all;

  @Mixin private ReleaseOptions named = new ReleaseOptions();

  @Override
  public void run() {
    KubeTarget target = named.target();
    if (target == null) {
      RunTeardown.stopRuns(run, all);
    } else if (run != null || all) {
      throw new BadInputException("--release goes with neither --run nor --all");
    } else {
      RunTeardown.stopRelease(target);
    }
  }
}
