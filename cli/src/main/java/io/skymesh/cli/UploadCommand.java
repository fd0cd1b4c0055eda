package io.skymesh.cli;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.client.ApiClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code skymesh upload}. */
@Command(
    name = "upload",
    description = "Sends track files to a controller under Helm that waits for them.")
final class UploadCommand implements Runnable {
  private static final long LOADING_PATIENCE_NS = 30 * Nanos.SECOND;

  @Mixin private LiveRunOptions live = new LiveRunOptions();

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "Named as in the scenario.")
  private List<Path> files = new ArrayList<>();

  @Override
  public void run() {
    for (Path file : files) {
      if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
        throw new BadInputException("cannot read the file " + Text.quote(file.toString()));
      }
    }
    ApiClient client = live.client();
    if (!client.status().runId().isEmpty()) {
      throw new RunFailedException(
          "the scenario has all its files already; under Helm, deleting the controller's pod starts"
              + " a new run that takes others");
    }
    for (Path file : files) {
      client.upload(file, String.valueOf(file.getFileName()));
      System.out.println("Uploaded " + file);
    }
    awaitFault(client)
        .ifPresent(
            fault ->
                System.err.println(
                    "skymesh: warning: the scenario does not load yet: " + Text.printable(fault)));
  }

  /** Gives the controller a while to try the files. It does not answer as it starts the run. */
  private static Optional<String> awaitFault(ApiClient client) {
    long giveUpNs = System.nanoTime() + LOADING_PATIENCE_NS;
    try {
      for (Status status = client.status();
          status.runId().isEmpty() && System.nanoTime() - giveUpNs < 0;
          status = client.status()) {
        if (!status.problems().isEmpty()) {
          return Optional.of(status.problems().getFirst());
        }
        LockSupport.parkNanos(100 * Nanos.MILLISECOND);
      }
    } catch (RunFailedException _) {
      // The files are stored, and 'status' will show what comes of them.
    }
    return Optional.empty();
  }
}
