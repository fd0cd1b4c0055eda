package io.skymesh.report.figures;

import io.skymesh.core.control.GroupStats;

/**
 * Sums over the broadcast and multicast packets of some span of time.
 *
 * @param expected how many would have been received if every member had got every packet
 */
public record GroupSums(GroupStats.Counts counts, long expected) {
  public static final GroupSums NONE = new GroupSums(GroupStats.Counts.NONE, 0);

  public GroupSums plus(GroupSums other) {
    return new GroupSums(counts.plus(other.counts), expected + other.expected);
  }

  /** Like the means, it is NaN if there is nothing to measure. */
  public double deliveryRatio() {
    return expected == 0 ? Double.NaN : (double) counts.received() / expected;
  }

  public double meanHops() {
    return counts.timed() == 0 ? Double.NaN : (double) counts.hops() / counts.timed();
  }

  public double meanDelayMs() {
    return counts.timed() == 0
        ? Double.NaN
        : Math.round((double) counts.delayNs() / counts.timed()) / 1e6;
  }
}
