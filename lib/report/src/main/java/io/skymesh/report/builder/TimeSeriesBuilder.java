package io.skymesh.report.builder;

import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Sums the nodes' timelines and histograms into those of the report. */
final class TimeSeriesBuilder {
  private TimeSeriesBuilder() {}

  static Report.OverTime overTime(List<NodeStats.Detail> details, long durationNs) {
    Timeline timeline = Timeline.of(durationNs);
    long[] sums = new long[timeline.length()];
    for (NodeStats.Detail detail : details) {
      for (int i = 0; i < detail.timeline().length; i++) {
        sums[i] += detail.timeline()[i];
      }
    }
    Report.OverTime all =
        new Report.OverTime(
            Nanos.toSeconds(timeline.intervalNs()),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>());
    for (long startNs = 0; startNs < durationNs; startNs += timeline.intervalNs()) {
      long delivered = sums[timeline.place(startNs, Timeline.DELIVERED)];
      all.sent().add(sums[timeline.place(startNs, Timeline.SENT)]);
      all.delivered().add(delivered);
      all.meanDelayMs()
          .add(
              delivered == 0
                  ? 0
                  : Math.round(
                          (double) sums[timeline.place(startNs, Timeline.DELAY_US)] / delivered)
                      / 1e3);
      all.bitsPerS()
          .add(
              Math.round(
                  8
                      * sums[timeline.place(startNs, Timeline.BYTES)]
                      / Nanos.toSeconds(Math.min(timeline.intervalNs(), durationNs - startNs))));
    }
    return all;
  }

  static Report.Distributions distributions(List<NodeStats.Detail> details, Histogram delaysNs) {
    Map<Long, Long> hops = new TreeMap<>();
    for (NodeStats.Detail detail : details) {
      for (int i = 0; i < detail.hops().length; i += 2) {
        hops.merge(detail.hops()[i], detail.hops()[i + 1], Long::sum);
      }
    }
    return new Report.Distributions(
        hops,
        IntStream.rangeClosed(0, hops.isEmpty() ? -1 : 100)
            .mapToObj(percent -> delaysNs.getValueAtPercentile(percent) / 1e6)
            .toList());
  }
}
