package io.skymesh.cli.apps;

import io.skymesh.controller.live.Status;
import io.skymesh.core.time.Nanos;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Scenario time as the controller's last status had it, which may be paused or slowed. */
final class AppClock {
  private static final long LONGEST_WAIT_NS = 200 * Nanos.MILLISECOND;

  private volatile Reading last = new Reading(0, 0, 0);

  private record Reading(long clockNs, long timeNs, double rate) {}

  /** Takes a status that has just been fetched. */
  void follow(Status status, double startsInS) {
    if (status.timeS() < status.durationS()) {
      last =
          new Reading(
              System.nanoTime(), Nanos.ofSeconds(status.timeS() - startsInS), status.speed());
    }
  }

  long timeNs() {
    Reading reading = last;
    return reading.timeNs()
        + (long) ((double) (System.nanoTime() - reading.clockNs()) * reading.rate());
  }

  /** Waits for an event until a scenario time, and says whether it came. */
  boolean await(CompletableFuture<?> event, long untilNs) {
    for (long leftNs = untilNs - timeNs();
        leftNs > 0 && !event.isDone();
        leftNs = untilNs - timeNs()) {
      awaitFor(event, Math.min((long) (leftNs / last.rate()), LONGEST_WAIT_NS));
    }
    return event.isDone();
  }

  /** Waits for an event for a span of real time. */
  static void awaitFor(CompletableFuture<?> event, long spanNs) {
    event.thenApply(_ -> true).completeOnTimeout(false, spanNs, TimeUnit.NANOSECONDS).join();
  }
}
