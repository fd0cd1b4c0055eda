package io.skymesh.runtime.control;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.client.ApiClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** Sends track files to a controller under Helm whose scenario cannot load without them. */
public final class TrackUpload {
  private static final long LOAD_TIMEOUT_NS = 30 * Nanos.SECOND;

  private TrackUpload() {}

  /** Uploads the files, and warns if the scenario still does not load. */
  public static void send(ApiClient client, List<Path> files) {
    if (!client.status().runId().isEmpty()) {
      throw new RunFailedException(
          "the scenario has all its files already; under Helm, deleting the controller's pod starts"
              + " a new run that takes others");
    }
    for (Path file : files) {
      client.upload(file, String.valueOf(file.getFileName()));
      System.out.println("Uploaded " + file);
    }
    awaitLoadError(client)
        .ifPresent(
            error ->
                System.err.println(
                    "skymesh: warning: the scenario does not load yet: " + Text.printable(error)));
  }

  /**
   * Waits a while for the controller to load the scenario, and returns the error if loading fails.
   */
  private static Optional<String> awaitLoadError(ApiClient client) {
    long deadlineNs = System.nanoTime() + LOAD_TIMEOUT_NS;
    try {
      for (Status status = client.status();
          status.runId().isEmpty() && System.nanoTime() - deadlineNs < 0;
          status = client.status()) {
        if (!status.problems().isEmpty()) {
          return Optional.of(status.problems().getFirst());
        }
        LockSupport.parkNanos(100 * Nanos.MILLISECOND);
      }
    } catch (RunFailedException _) {
      // The controller does not answer while it starts the run. The files are stored, and 'skymesh
      // status' will show the outcome.
    }
    return Optional.empty();
  }
}
