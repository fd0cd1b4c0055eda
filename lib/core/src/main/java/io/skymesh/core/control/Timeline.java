package io.skymesh.core.control;

import io.skymesh.core.time.Nanos;

/**
 * Cuts a run into the intervals of the report's charts. If nobody knows when the run will end, the
 * intervals grow: their length doubles each time that the run's length has. Once the run has ended,
 * the earlier ones are {@link #joined} to the length of the last.
 *
 * <pre>
 * |.|.|.|.|...|...|.......|.......|     perDoubling is 2
 * </pre>
 *
 * @param intervalNs the length of the first interval
 * @param perDoubling how many intervals have each greater length, or 0 if all have one length
 */
public record Timeline(long intervalNs, int intervals, int perDoubling) {
  private static final int MAX_INTERVALS = 120;
  private static final int SHORT_RUN_INTERVALS = 10;

  public static Timeline of(long durationNs) {
    long intervalNs =
        durationNs < SHORT_RUN_INTERVALS * Nanos.SECOND
            ? Math.ceilDiv(durationNs, SHORT_RUN_INTERVALS)
            : Math.ceilDiv(durationNs, MAX_INTERVALS * Nanos.SECOND) * Nanos.SECOND;
    return even(intervalNs, durationNs);
  }

  public static Timeline of(RunConfig config) {
    return config.untilStopped()
        ? growing(Nanos.SECOND, MAX_INTERVALS, config.durationNs())
        : of(config.durationNs());
  }

  public static Timeline even(long intervalNs, long durationNs) {
    return new Timeline(intervalNs, (int) Math.ceilDiv(durationNs, intervalNs), 0);
  }

  /** A timeline that has at most so many intervals once they are joined, whenever the run ends. */
  public static Timeline growing(long firstIntervalNs, int maxIntervals, long maxDurationNs) {
    int perDoubling = Math.max(maxIntervals / 2, 1);
    int last =
        new Timeline(firstIntervalNs, Integer.MAX_VALUE, perDoubling).interval(maxDurationNs - 1);
    return new Timeline(firstIntervalNs, last + 1, perDoubling);
  }

  /** The interval that contains a time, or else the nearest interval. */
  public int interval(long timeNs) {
    int doublings = doublingsAt(timeNs);
    return Math.clamp(
        (long) doublings * perDoubling + ((timeNs / intervalNs) >> doublings), 0, intervals - 1);
  }

  public long startNs(int interval) {
    int doublings = perDoubling == 0 ? 0 : Math.max(interval / perDoubling - 1, 0);
    return ((interval - (long) doublings * perDoubling) * intervalNs) << doublings;
  }

  /** The even timeline of a run that has got as far as a time. */
  public Timeline upTo(long untilNs) {
    return even(intervalNs << doublingsAt(untilNs - 1), untilNs);
  }

  /** Sums a count of each interval into the intervals of {@link #upTo}. Missing counts are 0. */
  public long[] joined(long[] counts, long untilNs) {
    Timeline even = upTo(untilNs);
    long[] sums = new long[even.intervals];
    for (int i = 0; i < counts.length && startNs(i) / even.intervalNs < sums.length; i++) {
      sums[even.interval(startNs(i))] += counts[i];
    }
    return sums;
  }

  /** Joins neighbouring intervals until a run has at most this many, or as few as it can have. */
  public Timeline coarsened(int maxIntervals) {
    int joined =
        Math.ceilDiv(perDoubling == 0 ? intervals : 2 * perDoubling, Math.max(maxIntervals, 1));
    return perDoubling == 0
        ? new Timeline(intervalNs * joined, Math.ceilDiv(intervals, joined), 0)
        : growing(intervalNs * joined, 2 * perDoubling / joined, startNs(intervals));
  }

  private int doublingsAt(long timeNs) {
    return perDoubling == 0 || timeNs <= 0
        ? 0
        : Long.SIZE - Long.numberOfLeadingZeros(timeNs / intervalNs / (2L * perDoubling));
  }
}
