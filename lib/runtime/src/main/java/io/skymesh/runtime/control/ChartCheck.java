package io.skymesh.runtime.control;

import io.skymesh.controller.live.status.Status;
import io.skymesh.runtime.client.ApiClient;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The check behind {@code helm test}. A run that has started shows that every node reached the
 * emulator.
 */
public final class ChartCheck {
  private static final Duration START_TIMEOUT = Duration.ofMinutes(4);

  private ChartCheck() {}

  /** Waits for the run to start, and returns its latest status even if it has not. */
  public static Status awaitStart(ApiClient client) throws InterruptedException {
    long deadlineNs = System.nanoTime() + START_TIMEOUT.toNanos();
    Status status = client.status();
    while (status.phase() == Status.Phase.WAITING
        && status.nodes() > 0
        && System.nanoTime() - deadlineNs < 0) {
      Thread.sleep(Duration.ofSeconds(1));
      status = client.status();
    }
    return status;
  }

  /** Returns why the chart's test fails, or null if it passes. */
  public static @Nullable String failureOf(Status status) {
    if (status.failure() != null) {
      return "the run has failed: " + status.failure();
    }
    if (status.startsInS() == null) {
      return "the run has not started";
    }
    if (!status.invalidBecause().isEmpty() && status.verdict() == null) {
      return "the run is already invalid: " + status.invalidBecause().getFirst();
    }
    return "invalid".equals(status.verdict())
        ? "the run's verdict is invalid; 'skymesh report' gives the reasons"
        : null;
  }
}
