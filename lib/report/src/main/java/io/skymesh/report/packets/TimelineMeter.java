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

  private final long[] sent;
  private final long[] reachable;
  private final long[] delivered;
  private final long[] delayUs;
  private final long[] arrivedBytes;

  TimelineMeter(Timeline timeline) {
    this.timeline = timeline;
    sent = new long[timeline.intervals()];
    reachable = sent.clone();
    delivered = sent.clone();
    delayUs = sent.clone();
    arrivedBytes = sent.clone();
  }

  TimelineMeter(TimelineMeter other) {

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
    long stepNs = timeline.upTo(untilNs).intervalNs();
    long[] packets = timeline.joined(delivered, untilNs);
    long[] delaysUs = timeline.joined(delayUs, untilNs);
    long[] bytes = timeline.joined(arrivedBytes, untilNs);
    return new Report.OverTime(
        Nanos.toSeconds(stepNs),
        LongStream.of(timeline.joined(sent, untilNs)).boxed().toList(),
        LongStream.of(packets).boxed().toList(),
        IntStream.range(0, packets.length)
            .mapToObj(
                i -> packets[i] == 0 ? 0 : Math.round((double) delaysUs[i] / packets[i]) / 1e3)
            .toList(),
        IntStream.range(0, packets.length)
            .mapToObj(
                i ->
                    Math.round(
                        8 * bytes[i] / Nanos.toSeconds(Math.min(stepNs, untilNs - i * stepNs))))
            .toList(),
        LongStream.of(timeline.joined(reachable, untilNs)).boxed().toList());
  }
}
