package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.control.LiveRun;
import io.skymesh.runtime.helm.kube.KubeTarget;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The arguments that choose a live run. */
final class LiveRunOptions {

  @Option(
      names = "--run",
      paramLabel = "ID",
      description =
          "Which run, if several are live. For 'report', also an earlier run of a release.")
  private @Nullable String run;

  @Option(
      names = "--api",
      paramLabel = "HOST:PORT",
      description = "A controller that was not started by 'run' on this host.")
  private @Nullable String api;

  @Mixin private ReleaseOptions named = new ReleaseOptions();

  boolean isGiven() {
    return run != null || api != null || named.target() != null;
  }

  /** Returns the client of the live run's API. */
  ApiClient client() {
    return connect().api();
  }

  /** Connects to the live run, and fails if {@code --run} names another run. */
  LiveRun connect() {
    LiveRun live = connectToController();
    if (run != null && named.target() != null && !live.api().status().runId().equals(run)) {
      throw new RunFailedException(
          "run " + Text.quote(run) + " is not the live run of " + live.api().place());
    }
    return live;
  }

  /** Connects to the controller. Here {@code --run} may name an earlier run of a release. */
  LiveRun connectToController() {
    KubeTarget target = named.target();
    if (api != null && target != null) {
      throw new BadInputException("give --api or --release, but not both");
    }
    if (api != null) {
      return LiveRun.at(api);
    }
    return target == null ? LiveRun.recorded(run) : LiveRun.inRelease(target);
  }

  @Nullable String run() {
    return run;
  }
}
