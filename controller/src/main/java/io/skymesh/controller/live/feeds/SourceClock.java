package io.skymesh.controller.live.feeds;

import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.feed.FeedReport;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Finds the scenario time of a sender's own timestamps. The quickest of the last few reports is
 * taken to have had no delay. So jitter and bursts do not move an aircraft, and a clock that drifts
 * or pauses is soon followed.
 */
final class SourceClock {
  private static final int MAX_ARRIVALS = 5;
  private static final long MAX_AGE_NS = 10 * Nanos.SECOND;

  /** Reports that come within this time of each other are one arrival. */
  private static final long BURST_NS = 50 * Nanos.MILLISECOND;

  private static final long RATE_SPAN_NS = 5 * Nanos.SECOND;
  private static final double RATE_TOLERANCE = 0.15;

  private final Deque<Arrival> arrivals = new ArrayDeque<>(MAX_ARRIVALS + 1);
  private @Nullable Arrival spanStart;
  private double lastRate = 1;
  private double wrongRate = Double.NaN;

  private record Arrival(long timeNs, long offsetNs) {}

  /** When a report was true. The result is never later than its arrival. */
  long timeNs(FeedReport report, long arrivalNs) {
    long latestNs = arrivalNs - report.ageNs();
    if (!report.hasTime()) {
      return latestNs;
    }
    Arrival next = new Arrival(arrivalNs, latestNs - report.sourceNs());
    if (!arrivals.isEmpty() && arrivalNs - arrivals.getLast().timeNs < BURST_NS) {
      Arrival burst = arrivals.removeLast();
      next = new Arrival(burst.timeNs, Math.min(burst.offsetNs, next.offsetNs));
    } else if (!arrivals.isEmpty()) {
      measureRate(arrivals.getLast());
    }
    arrivals.addLast(next);
    while (arrivals.size() > MAX_ARRIVALS || arrivals.getFirst().timeNs < arrivalNs - MAX_AGE_NS) {
      arrivals.removeFirst();
    }
    return report.sourceNs() + arrivals.stream().mapToLong(Arrival::offsetNs).min().orElseThrow();
  }

  /**
   * The sender's seconds for each of the run's, if that has twice in a row been far from 1, or else
   * NaN.
   */
  double wrongRate() {
    return wrongRate;
  }

  private void measureRate(Arrival now) {
    if (spanStart == null) {
      spanStart = now;
    } else if (now.timeNs - spanStart.timeNs >= RATE_SPAN_NS) {
      double rate =
          1 - (double) (now.offsetNs - spanStart.offsetNs) / (now.timeNs - spanStart.timeNs);
      boolean wrong =
          Math.max(rate, lastRate) < 1 - RATE_TOLERANCE
              || Math.min(rate, lastRate) > 1 + RATE_TOLERANCE;
      wrongRate = wrong ? rate : Double.NaN;
      lastRate = rate;
      spanStart = now;
    }
  }
}
