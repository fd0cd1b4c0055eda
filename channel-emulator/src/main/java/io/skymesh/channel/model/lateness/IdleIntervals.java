package io.skymesh.channel.model.lateness;

import io.skymesh.core.time.Nanos;

/**
 * The recent intervals in which a transmitter sent nothing. A frame that the host brings late can
 * be sent in one of them.
 */
public final class IdleIntervals {
  private static final long KEPT_NS = Nanos.SECOND;
  private static final int MAX_INTERVALS = 20_000;
  private static final int MAX_INTERVALS_TRIED = 64;

  /** A longer array shrinks again after a burst. */
  private static final int MIN_KEPT_LENGTH = 64;

  /** The start and the end of each interval, in order of time. */
  private long[] bounds = {};

  /** The intervals before the first have been forgotten, and those from the limit on are unused. */
  private int first;

  private int limit;

  /** Adds an interval that comes after all the others. */
  public void add(long fromNs, long toNs) {
    makeRoom();
    set(limit++, Math.max(fromNs, toNs - KEPT_NS), toNs);
    while (limit - first > MAX_INTERVALS || endNs(first) < toNs - KEPT_NS) {
      first++;
    }
    if (bounds.length > MIN_KEPT_LENGTH && 32 * (limit - first) < bounds.length) {
      moveTo(new long[bounds.length / 4]);
    }
  }

  /** Whether there was idle time after the given time. */
  public boolean anyAfter(long timeNs) {
    return limit > first && endNs(limit - 1) > timeNs;
  }

  /**
   * Reserves the earliest idle period of the given length that starts at or after a time. Returns
   * the start of that period, or {@link Nanos#NEVER} if there is none.
   */
  public long take(long notBeforeNs, long lengthNs) {
    makeRoom();
    int from = firstEndingFrom(notBeforeNs + lengthNs);
    for (int i = from; i < Math.min(limit, from + MAX_INTERVALS_TRIED); i++) {
      long startNs = Math.max(bounds[2 * i], notBeforeNs);
      if (startNs + lengthNs <= endNs(i)) {
        cut(i, startNs, startNs + lengthNs);
        return startNs;
      }
    }
    return Nanos.NEVER;
  }

  public void clear() {
    first = 0;
    limit = 0;
  }

  /** Replaces an interval with what is left of it before and after a period. */
  private void cut(int interval, long fromNs, long toNs) {
    long startNs = bounds[2 * interval];
    long endNs = endNs(interval);
    int parts = (startNs < fromNs ? 1 : 0) + (toNs < endNs ? 1 : 0);
    System.arraycopy(
        bounds, 2 * (interval + 1), bounds, 2 * (interval + parts), 2 * (limit - interval - 1));
    limit += parts - 1;
    if (startNs < fromNs) {
      set(interval, startNs, fromNs);
    }
    if (toNs < endNs) {
      set(interval + parts - 1, toNs, endNs);
    }
  }

  private int firstEndingFrom(long timeNs) {
    int low = first;
    int high = limit;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (endNs(middle) < timeNs) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Makes room for one more interval. */
  private void makeRoom() {
    if (2 * limit < bounds.length) {
      return;
    }
    moveTo(4 * (limit - first) < bounds.length ? bounds : new long[Math.max(2 * bounds.length, 8)]);
  }

  private void moveTo(long[] next) {
    int size = limit - first;
    System.arraycopy(bounds, 2 * first, next, 0, 2 * size);
    bounds = next;
    first = 0;
    limit = size;
  }

  private void set(int interval, long startNs, long endNs) {
    bounds[2 * interval] = startNs;
    bounds[2 * interval + 1] = endNs;
  }

  private long endNs(int interval) {
    return bounds[2 * interval + 1];
  }
}
