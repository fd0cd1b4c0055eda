package io.skymesh.core.control;

import io.skymesh.core.time.Nanos;

/**
 * Cuts a run into the intervals of the report's charts, and gives the array index of each
 * interval's counters.
 */
public record Timeline(long intervalNs, int intervals) {
  /** Packets sent in the interval. */
  public static final int SENT = 0;

  /** How many of the packets sent in the interval were delivered, at any time. */
  public static final int DELIVERED = 1;

  /** The sum of their delays, in microseconds. */
  public static final int DELAY_US = 2;

  /** The bytes of the IP packets that arrived in the interval. */
  public static final int BYTES = 3;

  private static final int COUNTS = 4;
  private static final int MAX_INTERVALS = 120;
  private static final int SHORT_RUN_INTERVALS = 10;

  public static Timeline of(long durationNs) {
    long intervalNs =
        durationNs < SHORT_RUN_INTERVALS * Nanos.SECOND
            ? Math.ceilDiv(durationNs, SHORT_RUN_INTERVALS)
            : Math.ceilDiv(durationNs, MAX_INTERVALS * Nanos.SECOND) * Nanos.SECOND;
    return new Timeline(intervalNs, (int) Math.ceilDiv(durationNs, intervalNs));
  }

  public int length() {
    return COUNTS * intervals;
  }

  /** The interval that contains a time, or else the nearest interval. */
  public int interval(long timeNs) {
    return Math.clamp(timeNs / intervalNs, 0, intervals - 1);
  }

  public int place(long timeNs, int count) {
    return COUNTS * interval(timeNs) + count;
  }
}
