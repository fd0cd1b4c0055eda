package io.skymesh.core.control;

import io.skymesh.core.time.Nanos;

/** Cuts a run into the intervals of the report's charts. */
public record Timeline(long intervalNs, int intervals) {
  private static final int MAX_INTERVALS = 120;
  private static final int SHORT_RUN_INTERVALS = 10;

  public static Timeline of(long durationNs) {
    long intervalNs =
        durationNs < SHORT_RUN_INTERVALS * Nanos.SECOND
            ? Math.ceilDiv(durationNs, SHORT_RUN_INTERVALS)
            : Math.ceilDiv(durationNs, MAX_INTERVALS * Nanos.SECOND) * Nanos.SECOND;
    return new Timeline(intervalNs, (int) Math.ceilDiv(durationNs, intervalNs));
  }

  /** The interval that contains a time, or else the nearest interval. */
  public int interval(long timeNs) {
    return Math.clamp(timeNs / intervalNs, 0, intervals - 1);
  }

  /** Joins neighbouring intervals until there are at most this many, or only one. */
  public Timeline coarsened(int maxIntervals) {
    int joined = Math.ceilDiv(intervals, Math.max(maxIntervals, 1));
    return new Timeline(intervalNs * joined, Math.ceilDiv(intervals, joined));
  }
}
