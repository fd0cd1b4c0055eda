package io.skymesh.channel.model.lateness;

import io.skymesh.core.time.Nanos;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The recent spans in which a transmitter sent nothing, kept for frames that the host is late with.
 */
public final class IdleIntervals {
  private static final long KEPT_NS = Nanos.SECOND;
  private static final int MAX_SPANS = 20_000;
  private static final int MAX_SPANS_TRIED = 64;

  /** Each span's start, by its end. */
  private final NavigableMap<Long, Long> spans = new TreeMap<>();

  public void add(long fromNs, long toNs) {
    spans.put(toNs, Math.max(fromNs, toNs - KEPT_NS));
    while (spans.size() > MAX_SPANS || spans.firstKey() < toNs - KEPT_NS) {
      spans.pollFirstEntry();
    }
  }

  /** Whether there was idle time after the given time. */
  public boolean anyAfter(long timeNs) {
    return spans.higherKey(timeNs) != null;
  }

  /**
   * Uses up the first stretch of a length from a time on, and gives its start or {@link
   * Nanos#NEVER}.
   */
  public long take(long notBeforeNs, long lengthNs) {
    Map.Entry<Long, Long> span = spans.ceilingEntry(notBeforeNs + lengthNs);
    for (int tried = 0; span != null && tried < MAX_SPANS_TRIED; tried++) {
      long startNs = Math.max(span.getValue(), notBeforeNs);
      if (startNs + lengthNs <= span.getKey()) {
        spans.remove(span.getKey());
        keep(span.getValue(), startNs);
        keep(startNs + lengthNs, span.getKey());
        return startNs;
      }
      span = spans.higherEntry(span.getKey());
    }
    return Nanos.NEVER;
  }

  public void clear() {
    spans.clear();
  }

  private void keep(long fromNs, long toNs) {
    if (fromNs < toNs) {
      spans.put(toNs, fromNs);
    }
  }
}
