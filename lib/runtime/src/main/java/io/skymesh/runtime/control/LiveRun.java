package io.skymesh.runtime.control;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.socket.Sockets;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.runtime.helm.release.Release;
import io.skymesh.runtime.run.RunRecord;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The connection to the controller of a live run.
 *
 * @param release the Helm release through which the API is reached, if any; its tunnel stays open
 *     until this process ends
 * @param abandonedFolder where a {@code skymesh run} under Helm would have put the results, if that
 *     command was killed
 */
public record LiveRun(ApiClient api, @Nullable Release release, @Nullable Path abandonedFolder) {
  /** How long a command waits for a controller whose pod has a problem. */
  private static final long POD_PROBLEM_TIMEOUT_NS = 10 * Nanos.SECOND;

  /** Connects to the controller at {@code HOST:PORT}, which may also be written as a URL. */
  public static LiveRun at(String address) {
    String url = "http://" + Sockets.format(Sockets.parse(address.replaceAll("^http://|/$", "")));
    return new LiveRun(new ApiClient(url), null, null);
  }

  /** Connects to the controller of a Helm release. */
  public static LiveRun inRelease(KubeTarget target) {
    Release release = openRelease(target);
    return new LiveRun(release.api(), release, null);
  }

  /** Connects to a run that this user started on this host. A null id chooses the only live run. */
  public static LiveRun recorded(@Nullable String id) {
    RunRecord record = RunRecord.chooseLive(id);
    if (record.release() == null) {
      if (record.url() == null) {
        throw new RunFailedException("run " + record.id() + " is still starting its controller");
      }
      return new LiveRun(new ApiClient(record.url(), record.readKey()), null, null);
    }
    Path abandoned = record.owner().isEmpty() ? Path.of(record.release().folder()) : null;
    Release release = openRelease(KubeTarget.of(record.release()));
    return new LiveRun(release.api(), release, abandoned);
  }

  /** Finds a release, and waits until its controller answers. */
  static Release openRelease(KubeTarget target) {
    Release release = new Release(target);
    release.awaitController(POD_PROBLEM_TIMEOUT_NS, span -> LockSupport.parkNanos(span.toNanos()));
    return release;
  }
}
