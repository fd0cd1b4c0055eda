package io.skymesh.core.time;

/** Spans of time in nanoseconds. */
public final class Nanos {
  public static final long MICROSECOND = 1_000;
  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1_000_000_000;
  public static final long MINUTE = 60 * SECOND;

  /** The deadline of a machine or timer that has nothing to do. */
  public static final long NEVER = Long.MAX_VALUE;

  private Nanos() {}

  public static double toSeconds(long ns) {
    return ns / 1e9;
  }

  public static long ofSeconds(double seconds) {
    return Math.round(seconds * 1e9);
  }
}
