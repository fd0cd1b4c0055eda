package io.skymesh.runtime.apps;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.Nanos;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Estimates scenario time from the controller's latest status, so that apps follow pauses and
 * slowdowns.
 */
final class AppClock {
  private static final long MAX_WAIT_NS = 200 * Nanos.MILLISECOND;

  private static final long CONFIRMATION_POLL_NS = 10 * Nanos.MILLISECOND;

  private volatile Reading last = new Reading(0, 0, 0);

  /**
   * The latest time that a status has confirmed. Elastic time can be held at any moment, so an
   * estimate does not prove that a time has come.
   */
  private volatile long confirmedNs = Nanos.NEVER;

  private record Reading(long clockNs, long timeNs, double rate) {}

  /** Updates the clock from a status that has just been fetched. */
  void follow(Status status, double startsInS) {
    boolean running = status.timeS() < status.durationS();
    long timeNs = Nanos.ofSeconds(status.timeS() - startsInS);
    confirmedNs =
        running && status.elastic() ? timeNs - ControlMessage.TimeReading.GAP_NS : Nanos.NEVER;
    if (running) {
      last = new Reading(System.nanoTime(), timeNs, status.speed());
    }
  }

  long timeNs() {
    Reading reading = last;
    return reading.timeNs()
        + (long) ((double) (System.nanoTime() - reading.clockNs()) * reading.rate());
  }

  /** Waits for an event until a scenario time, and returns whether the event happened. */
  boolean await(CompletableFuture<?> event, long untilNs) {
    for (long leftNs = untilNs - timeNs();
        leftNs > 0 && !event.isDone();
        leftNs = untilNs - timeNs()) {
      awaitFor(event, Math.min((long) (leftNs / last.rate()), MAX_WAIT_NS));
    }
    while (confirmedNs < untilNs && !event.isDone()) {
      awaitFor(event, CONFIRMATION_POLL_NS);
    }
    return event.isDone();
  }

  /** Waits for an event for a span of real time. */
  static void awaitFor(CompletableFuture<?> event, long spanNs) {
    event.thenApply(_ -> true).completeOnTimeout(false, spanNs, TimeUnit.NANOSECONDS).join();
  }
}
