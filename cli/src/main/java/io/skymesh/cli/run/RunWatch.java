package io.skymesh.cli.run;

import io.skymesh.cli.capture.RunCaptures;
import io.skymesh.controller.live.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import java.time.Duration;
import java.util.function.Supplier;

/** The user's side of a run in progress: what they see, and their Ctrl-C. */
public record RunWatch(Progress progress, Interruption interruption) {
  private static final Duration POLL = Duration.ofMillis(500);

  /** Short enough to learn of time 0 before it comes. */
  private static final Duration FIRST_POLL = Duration.ofMillis(150);

  private static final Duration START_PATIENCE = Duration.ofMinutes(2);

  /** Follows a real-time run until it and its captures have finished, and gives its last status. */
  public Status follow(Supplier<Status> source, RunCaptures captures) {
    int ready = -1;
    long lastReadyNs = 0;
    boolean announced = false;
    while (true) {
      captures.check();
      Status status = source.get();
      switch (status.phase()) {
        case FINISHED -> {
          captures.await(interruption);
          return status;
        }
        case FAILED -> throw new RunFailedException(String.valueOf(status.failure()));
        case WAITING -> {
          if (status.nodesReady() != ready) {
            ready = status.nodesReady();
            lastReadyNs = System.nanoTime();
          } else if (System.nanoTime() - lastReadyNs > START_PATIENCE.toNanos()) {
            throw new RunFailedException(
                "gave up waiting for " + String.join(", ", status.waitingFor()));
          }
          progress.show(Words.format("%,d of %,d nodes ready", ready, status.nodes()));
        }
        case RUNNING, DRAINING -> {
          if (!announced && status.timeS() > 0) {
            progress.note(
                Words.count(status.nodes(), "node") + " ready; transport: " + status.transport());
            announced = true;
          }
          progress.show(status.timeS(), status.durationS(), status.counts());
        }
      }
      interruption.sleep(announced ? POLL : FIRST_POLL);
    }
  }
}
