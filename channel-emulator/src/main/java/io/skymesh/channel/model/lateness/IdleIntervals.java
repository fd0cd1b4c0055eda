package io.skymesh.channel.model.lateness;

import io.skymesh.core.time.Nanos;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The recent intervals in which a transmitter sent nothing. A frame that the host brings late can
 * be sent in one of them.
 */
public final class IdleIntervals {
  private static final long KEPT_NS = Nanos.SECOND;
  private static final int MAX_INTERVALS = 20_000;
  private static final int MAX_INTERVALS_TRIED = 64;

  /** The start of each interval, keyed by its end. */
  private final NavigableMap<Long, Long> intervals = new TreeMap<>();

  public void add(long fromNs, long toNs) {
    intervals.put(toNs, Math.max(fromNs, toNs - KEPT_NS));
    while (intervals.size() > MAX_INTERVALS || intervals.firstKey() < toNs - KEPT_NS) {
      intervals.pollFirstEntry();
    }
  }

  /** Whether there was idle time after the given time. */
  public boolean anyAfter(long timeNs) {
    return intervals.higherKey(timeNs) != null;
  }

  /**
   * Reserves the earliest idle period of the given length that starts at or after a time. Returns
   * the start of that period, or {@link Nanos#NEVER} if there is none.
   */
  public long take(long notBeforeNs, long lengthNs) {
    Map.Entry<Long, Long> interval = intervals.ceilingEntry(notBeforeNs + lengthNs);
    for (int tried = 0; interval != null && tried < MAX_INTERVALS_TRIED; tried++) {
      long startNs = Math.max(interval.getValue(), notBeforeNs);
      if (startNs + lengthNs <= interval.getKey()) {
        intervals.remove(interval.getKey());
        keep(interval.getValue(), startNs);
        keep(startNs + lengthNs, interval.getKey());
        return startNs;
      }
      interval = intervals.higherEntry(interval.getKey());
    }
    return Nanos.NEVER;
  }

  public void clear() {
    intervals.clear();
  }

  private void keep(long fromNs, long toNs) {
    if (fromNs < toNs) {
      intervals.put(toNs, fromNs);
    }
  }
}
