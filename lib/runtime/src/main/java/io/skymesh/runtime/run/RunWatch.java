package io.skymesh.runtime.run;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.console.Progress;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Follows a run for the user. It shows progress, reacts to Ctrl-C and saves partial reports.
 *
 * @param checkpoint receives a partial report every few seconds
 */
public record RunWatch(Progress progress, Interruption interruption, Consumer<Report> checkpoint) {
  private static final long CHECKPOINT_INTERVAL_NS = 3 * Nanos.SECOND;

  private static final int MAX_WARNINGS = 20;
  private static final Duration POLL = Duration.ofMillis(500);

  /** Polls before the start are this frequent, so that apps learn of time 0 before it comes. */
  private static final Duration FIRST_POLL = Duration.ofMillis(150);

  private static final Duration START_TIMEOUT = Duration.ofMinutes(2);

  public RunWatch(Progress progress, Interruption interruption) {
    this(progress, interruption, _ -> {});
  }

  /**
   * Follows a real-time run until it and its captures have finished, and returns its last status.
   */
  public Status follow(Supplier<Status> source, ApiClient client, RunCaptures captures) {
    return follow(source, client, captures, START_TIMEOUT.toNanos());
  }

  /** Follows a run, and fails if no further node gets ready within the given timeout. */
  public Status follow(
      Supplier<Status> source, ApiClient client, RunCaptures captures, long timeoutNs) {
    long savedNs = System.nanoTime();
    int ready = -1;
    long lastReadyNs = 0;
    boolean announced = false;
    Set<String> warned = new HashSet<>();
    while (true) {
      captures.check();
      Status status = source.get();
      warnOfNew(status, warned);
      switch (status.phase()) {
        case FINISHED -> {
          captures.await(interruption);
          return status;
        }
        case FAILED -> {
          save(client);
          throw new RunFailedException(String.valueOf(status.failure()));
        }
        case WAITING -> {
          if (status.nodesReady() != ready) {
            ready = status.nodesReady();
            lastReadyNs = System.nanoTime();
          } else if (System.nanoTime() - lastReadyNs > timeoutNs) {
            throw new RunFailedException(
                "gave up waiting for "
                    + String.join(", ", status.waitingFor())
                    + status.problems().stream()
                        .limit(1)
                        .map(problem -> "; " + problem)
                        .collect(Collectors.joining()));
          }
          if (status.nodes() == 0 || (ready == status.nodes() && !status.waitingFor().isEmpty())) {
            progress.show("waiting for " + String.join(", ", status.waitingFor()));
          } else {
            progress.showStart(status);
          }
        }
        case RUNNING, DRAINING -> {
          if (!announced && status.timeS() > 0) {
            progress.note(
                Text.count(status.nodes(), "node") + " ready; transport: " + status.transport());
            announced = true;
          }
          progress.show(status);
          if (status.timeS() > 1 && System.nanoTime() - savedNs > CHECKPOINT_INTERVAL_NS) {
            long beforeNs = System.nanoTime();
            save(client);
            // A large run is saved less often, so that saving takes at most a hundredth of the
            // time.
            savedNs =
                System.nanoTime()
                    + Math.max(
                        0,
                        Math.min(100 * (System.nanoTime() - beforeNs), 10 * CHECKPOINT_INTERVAL_NS)
                            - CHECKPOINT_INTERVAL_NS);
          }
        }
      }
      interruption.sleep(announced ? POLL : FIRST_POLL);
    }
  }

  /**
   * Warns once of each problem. A problem is recognised by the start of its text, because the rest
   * changes while the problem lasts.
   */
  private void warnOfNew(Status status, Set<String> warned) {
    for (String problem : status.problems()) {
      if (warned.size() < MAX_WARNINGS && warned.add(problem.replaceFirst("(: |, for ).*", ""))) {
        progress.note("skymesh: warning: " + problem);
      }
    }
  }

  /** Saves a partial report, if anything has been measured. */
  public void save(ApiClient client) {
    Report report;
    try {
      report = client.partialReport();
    } catch (RunFailedException _) {
      // Either nothing has been measured yet, or the controller has gone, which the next status
      // will show.
      return;
    }
    if (report.incomplete()) {
      checkpoint.accept(report);
    }
  }
}
