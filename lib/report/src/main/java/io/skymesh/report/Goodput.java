package io.skymesh.report;

import io.skymesh.core.control.AppStats;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The payload that one service's connections brought from one node's applications to another's.
 *
 * @param port the server's port
 * @param bitsPerS the rate in each interval from time 0 to the end of what was measured
 */
public record Goodput(
    String from,
    String to,
    String protocol,
    int port,
    long bytes,
    double intervalS,
    List<Long> bitsPerS) {
  private static final int MIN_INTERVALS = 5;

  public static Goodput of(AppStats.Goodput counted, Scenario scenario, long untilNs) {
    Timeline timeline = AppStats.timeline(scenario.config());
    long intervalNs = timeline.upTo(untilNs).intervalNs();
    long[] bytes = timeline.joined(counted.bytes(), untilNs);
    List<Long> rates = new ArrayList<>();
    for (int i = 0; i < bytes.length; i++) {
      rates.add(Math.round(bytes[i] * 8e9 / Math.min(intervalNs, untilNs - i * intervalNs)));
    }
    return new Goodput(
        scenario.nodes().get(counted.from()).id(),
        scenario.nodes().get(counted.to()).id(),
        counted.protocol(),
        counted.port(),
        Arrays.stream(bytes).sum(),
        Nanos.toSeconds(intervalNs),
        rates);
  }

  /** The first interval in which anything arrived, and the one after the last. */
  public int[] usedIntervals() {
    int[] used = IntStream.range(0, bitsPerS.size()).filter(i -> bitsPerS.get(i) > 0).toArray();
    return used.length == 0 ? new int[] {0, 0} : new int[] {used[0], used[used.length - 1] + 1};
  }

  /**
   * The median rate from the first arrival to the last, or NaN if there are too few intervals. The
   * mean would be too low, because the first and last intervals are only partly used.
   */
  public double medianBitsPerS() {
    if (bitsPerS.stream().filter(rate -> rate > 0).count() < MIN_INTERVALS) {
      return Double.NaN;
    }
    int[] used = usedIntervals();
    List<Long> sorted = bitsPerS.subList(used[0], used[1]).stream().sorted().toList();
    return (double) sorted.get(sorted.size() / 2);
  }
}
