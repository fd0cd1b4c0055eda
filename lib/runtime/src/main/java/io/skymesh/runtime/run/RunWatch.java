package io.skymesh.runtime.run;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.Report;
import io.skymesh.report.summary.EarlyEnd;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.results.RunOutcome;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Follows a run for the user. It shows progress, reacts to Ctrl-C and saves partial reports. */
public final class RunWatch {
  private static final long CHECKPOINT_INTERVAL_NS = 3 * Nanos.SECOND;

  private static final int MAX_WARNINGS = 20;
  private static final Duration POLL = Duration.ofMillis(500);

  /** Polls before the start are this frequent, so that apps learn of time 0 before it comes. */
  private static final Duration FIRST_POLL = Duration.ofMillis(150);

  private static final Duration START_TIMEOUT = Duration.ofMinutes(2);

  private final Progress progress;
  private final Interruption interruption;
  private final Consumer<Report> checkpoint;
  private final boolean ownsRun;
  private Supplier<List<AppOutcome>> endedApps = List::of;
  private @Nullable StopSignal stopSignal;
  private @Nullable Status last;
  private @Nullable RunOutcome partial;

  /**
   * Prepares to follow a run that ends if this command is interrupted.
   *
   * @param checkpoint receives a partial report every few seconds
   */
  public RunWatch(Progress progress, Interruption interruption, Consumer<Report> checkpoint) {
    this(progress, interruption, checkpoint, true);
  }

  private RunWatch(
      Progress progress, Interruption interruption, Consumer<Report> checkpoint, boolean ownsRun) {
    this.ownsRun = ownsRun;
    this.progress = progress;
    this.interruption = interruption;
    this.checkpoint = checkpoint;
  }

  public RunWatch(Progress progress, Interruption interruption) {
    this(progress, interruption, _ -> {}, false);
  }

  /** Prepares to follow a run that goes on if this command is interrupted. */
  public static RunWatch withoutOwning(
      Progress progress, Interruption interruption, Consumer<Report> checkpoint) {
    return new RunWatch(progress, interruption, checkpoint, false);
  }

  /** Sets what gives the apps that have ended, for the page of a run that is cut short. */
  public void setEndedApps(Supplier<List<AppOutcome>> source) {
    endedApps = source;
  }

  /** Makes a signal the ordinary end of a run that goes on until it is stopped. */
  public void stopOnSignal() {
    stopSignal = new StopSignal();
  }

  public Progress progress() {
    return progress;
  }

  public Interruption interruption() {
    return interruption;
  }

  /** Notes what a run has measured, just before it ends with an exception. */
  public void cutShort(RunOutcome outcome) {
    partial = outcome;
  }

  /**
   * Passes on what a run that failed or was interrupted had measured, if anything. A failure of the
   * writer only warns, so that it does not hide why the run ended.
   */
  public void salvage(Consumer<RunOutcome> writer) {
    RunOutcome outcome = partial;
    partial = null;
    if (outcome != null) {
      try {
        writer.accept(outcome);
      } catch (RunFailedException e) {
        progress.note("skymesh: warning: " + e.getMessage());
      }
    }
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
    try (StopSignal _ = stopSignal) {
      return poll(source, client, captures, timeoutNs);
    } catch (RunFailedException | CompletionException e) {
      if (ownsRun && interruption.isRequested()) {
        halt(client);
      }
      boolean announced = ownsRun && announceEnd(client, e);
      if (captures.hasEvents() || captures.hasTracks()) {
        // These files must end where the report does, or they would not agree with it.

        stop(client);
      }
      fetchPartial(client);
      if (announced) {
        client.awaitViewers();
      }
      throw e;
    }
  }

  private Status poll(
      Supplier<Status> source, ApiClient client, RunCaptures captures, long timeoutNs) {
    long savedNs = System.nanoTime();
    int ready = -1;
    long lastReadyNs = 0;
    boolean announced = false;
    Set<String> warned = new HashSet<>();
    while (true) {
      captures.check();
      Status status = source.get();
      last = status;
      warnOfNew(status, warned);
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
          if (announced && stopSignal != null) {
            stopSignal.follow(status, client, progress);
          }
          progress.show(status);
          if (status.timeS() > 1 && System.nanoTime() - savedNs > CHECKPOINT_INTERVAL_NS) {
            savedNs = saveSparingly(client);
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

  private static void halt(ApiClient client) {
    try {
      while (!client.halt()) {
        LockSupport.parkNanos(50 * Nanos.MILLISECOND);
      }
    } catch (RunFailedException _) {
      // The counts that the roles have already reported will have to do.
    }
  }

  /** Returns false if the controller cannot be reached. */
  private boolean announceEnd(ApiClient client, RuntimeException failure) {
    if (last == null) {
      return false;
    }
    try {
      client.announceEnd(
          last.runId(),
          interruption.isRequested()
              ? EarlyEnd.INTERRUPTED
              : new EarlyEnd(false, RunFailedException.describe(failure)));
      client.addApps(endedApps.get());
      return true;
    } catch (RunFailedException _) {
      return false;
    }
  }

  private static void stop(ApiClient client) {
    try {
      client.stop();
    } catch (RunFailedException _) {
      // The controller has gone, so no more events will come either.
    }
  }

  /** The report is saved at once, because the process may be killed while it cleans up. */
  private void fetchPartial(ApiClient client) {
    if (last == null) {
      return;
    }
    try {
      RunOutcome outcome = RunOutcome.fetchPartial(client, last);
      if (outcome.report().incomplete()) {
        checkpoint.accept(outcome.report());
      }
      // A run that has finished, but whose capture failed, must not pass for a complete one.
      if (outcome.report().incomplete() || interruption.isRequested()) {
        cutShort(outcome);
      }
    } catch (RunFailedException _) {
      // Unlike the snapshot, the report alone needs no token.
      save(client);
    }
  }

  /**
   * Returns the time from which to count the next interval. A large run is saved less often, so
   * that saving takes at most a hundredth of the time.
   */
  private long saveSparingly(ApiClient client) {
    long beforeNs = System.nanoTime();
    save(client);
    long intervalNs =
        Math.clamp(
            100 * (System.nanoTime() - beforeNs),
            CHECKPOINT_INTERVAL_NS,
            10 * CHECKPOINT_INTERVAL_NS);
    return System.nanoTime() + intervalNs - CHECKPOINT_INTERVAL_NS;
  }

  /** Saves a partial report, if anything has been measured. */
  private void save(ApiClient client) {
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
