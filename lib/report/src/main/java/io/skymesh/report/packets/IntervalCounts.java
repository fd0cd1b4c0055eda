package io.skymesh.report.packets;

/** A count for each interval of a timeline. It stores only the stretch that has any. */
final class IntervalCounts {
  private long[] counts = {};
  private int first;

  void add(int interval, long amount) {
    if (counts.length == 0) {
      first = interval;
    }
    if (interval < first || interval >= first + counts.length) {
      int from = Math.min(first, interval);
      long[] wider = new long[Math.max(first + counts.length, interval + 1) - from];
      System.arraycopy(counts, 0, wider, first - from, counts.length);
      counts = wider;
      first = from;
    }
    counts[interval - first] += amount;
  }

  long[] toArray(int intervals) {
    long[] all = new long[intervals];
    System.arraycopy(counts, 0, all, first, counts.length);
    return all;
  }
}
