package io.skymesh.report.packets;

import io.skymesh.core.air.Trace;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Sums the packets of all flows for each interval of the report's timeline. */
public final class TimelineMeter {
  private final Timeline timeline;
  private final long durationNs;
  private final long[] sent;
  private final long[] reachable;
  private final long[] delivered;
  private final long[] delayUs;
  private final long[] arrivedBytes;

  TimelineMeter(long durationNs) {
    this.durationNs = durationNs;
    timeline = Timeline.of(durationNs);
    sent = new long[timeline.intervals()];
    reachable = sent.clone();
    delivered = sent.clone();
    delayUs = sent.clone();
    arrivedBytes = sent.clone();
  }

  TimelineMeter(TimelineMeter other) {
    durationNs = other.durationNs;
    timeline = other.timeline;
    sent = other.sent.clone();
    reachable = other.reachable.clone();
    delivered = other.delivered.clone();
    delayUs = other.delayUs.clone();
    arrivedBytes = other.arrivedBytes.clone();
  }

  void onSent(long sentNs) {
    sent[timeline.interval(sentNs)]++;
  }

  void onHadPath(long sentNs) {
    reachable[timeline.interval(sentNs)]++;
  }

  void onDelivered(Trace packet, long delayNs) {
    int interval = timeline.interval(packet.sentNs());
    delivered[interval]++;
    delayUs[interval] += (delayNs + 500) / Nanos.MICROSECOND;
    arrivedBytes[timeline.interval(packet.sentNs() + delayNs)] += packet.packetBytes();
  }

  /**
   * The intervals up to a time. Those that a run never reached are left out, and not given as 0.
   */
  public Report.OverTime upTo(long untilNs) {
    long stepNs = timeline.intervalNs();
    int count = (int) Math.ceilDiv(untilNs, stepNs);
    return new Report.OverTime(
        Nanos.toSeconds(stepNs),
        LongStream.of(sent).limit(count).boxed().toList(),
        LongStream.of(delivered).limit(count).boxed().toList(),
        IntStream.range(0, count)
            .mapToObj(
                i -> delivered[i] == 0 ? 0 : Math.round((double) delayUs[i] / delivered[i]) / 1e3)
            .toList(),
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    Math.round(
                        8
                            * arrivedBytes[i]
                            / Nanos.toSeconds(Math.min(stepNs, untilNs - i * stepNs))))
            .toList(),
        LongStream.of(reachable).limit(count).boxed().toList());
  }
}
