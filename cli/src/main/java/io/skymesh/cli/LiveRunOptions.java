package io.skymesh.cli;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.runtime.helm.release.Release;
import io.skymesh.runtime.run.RunRecord;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The arguments that choose a live run. */
final class LiveRunOptions {
  /** How long a command waits for a controller whose pod has a problem. */
  private static final long PROBLEM_PATIENCE_NS = 10 * Nanos.SECOND;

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

  /** Its tunnel stays open until this process ends. */
  private @Nullable Release release;

  private @Nullable Path abandonedFolder;

  /** The live run's API. */
  ApiClient client() {
    ApiClient client = controller();
    if (run != null && named.target() != null && !client.status().runId().equals(run)) {
      throw new RunFailedException(
          "run " + Text.quote(run) + " is not the live run of " + client.place());
    }
    return client;
  }

  /** The same, where {@code --run} may name an earlier run that the controller keeps. */
  ApiClient controller() {
    KubeTarget target = named.target();
    if (api != null && target != null) {
      throw new BadInputException("give --api or --release, but not both");
    }
    if (api != null) {
      return new ApiClient(
          "http://" + Sockets.format(Sockets.parse(api.replaceAll("^http://|/$", ""))));
    }
    if (target == null) {
      RunRecord record = RunRecord.chooseLive(run);
      if (record.release() == null) {
        if (record.url() == null) {
          throw new RunFailedException("run " + record.id() + " is still starting its controller");
        }
        return new ApiClient(record.url(), record.readKey());
      }
      target = KubeTarget.of(record.release());
      abandonedFolder = record.owner().isEmpty() ? Path.of(record.release().folder()) : null;
    }
    release = reach(target);
    return release.api();
  }

  /** Where a killed {@code run} under Helm was to put this run's results, if one was. */
  @Nullable Path abandonedFolder() {
    return abandonedFolder;
  }

  @Nullable String run() {
    return run;
  }

  /** The release through which the API was reached, if it was. */
  @Nullable Release release() {
    return release;
  }

  static Release reach(KubeTarget target) {
    Release found = new Release(target);
    found.awaitController(PROBLEM_PATIENCE_NS, span -> LockSupport.parkNanos(span.toNanos()));
    return found;
  }
}
