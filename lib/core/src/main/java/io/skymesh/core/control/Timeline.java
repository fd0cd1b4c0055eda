package io.skymesh.core.control;

import io.skymesh.core.time.Nanos;

/** The intervals into which a run is cut, and the place of each one's counts in an array. */
public record Timeline(long intervalNs, int intervals) {
  /** Packets sent in the interval. */
  public static final int SENT = 0;

  /** How many of those were delivered, whenever that was. */
  public static final int DELIVERED = 1;

  /** The sum of their delays, in microseconds. */
  public static final int DELAY_US = 2;

  /** The bytes of the IP packets that arrived in the interval. */
  public static final int BYTES = 3;

  private static final int COUNTS = 4;
  private static final int MAX_INTERVALS = 120;
  private static final int OF_A_SHORT_RUN = 10;

  public static Timeline of(long durationNs) {
    long intervalNs =
        durationNs < OF_A_SHORT_RUN * Nanos.SECOND
            ? Math.ceilDiv(durationNs, OF_A_SHORT_RUN)
            : Math.ceilDiv(durationNs, MAX_INTERVALS * Nanos.SECOND) * Nanos.SECOND;
    return new Timeline(intervalNs, (int) Math.ceilDiv(durationNs, intervalNs));
  }

  public int length() {
    return COUNTS * intervals;
  }

  /** The interval that has a time, or the nearest. */
  public int interval(long timeNs) {
    return Math.clamp(timeNs / intervalNs, 0, intervals - 1);
  }

  public int place(long timeNs, int count) {
    return COUNTS * interval(timeNs) + count;
  }
}
