package io.skymesh.report.packets;

import io.skymesh.api.traffic.schedule.TrafficModels;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.metrics.LogHistogram;
import java.util.EnumMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The sums over some packets of one flow, or of several flows together. */
public final class FlowStats {
  /** Buckets of this many bits keep a percentile within 0.05% of the true delay. */
  private static final int DELAY_BITS = 11;

  /** Only its rounding is used, so that a percentile has the digits that stored reports have. */
  private static final Histogram ROUNDING = new Histogram(4);

  private final Map<DropReason, Long> dropped = new EnumMap<>(DropReason.class);
  private final LogHistogram delaysNs = new LogHistogram(DELAY_BITS);
  private final LogHistogram hops = new LogHistogram(Integer.SIZE);
  private long sent;
  private long reachable;
  private long delivered;
  private long deliveredOfReachable;
  private long bytes;
  private long totalHops;
  private double totalDelayNs;
  private double totalDelayChangeNs;
  private long delayChanges;
  private long reordered;
  private long lastDelayNs = -1;
  private long latestSentNs = -1;

  private @Nullable RequestStats requests;

  /** Makes these the sums of a flow whose packets are requests, and returns the requests' sums. */
  RequestStats countRequests() {
    if (requests == null) {
      requests = new RequestStats();
    }
    return requests;
  }

  /** Null unless one of the flows sends requests. */
  public @Nullable RequestStats requests() {
    return requests;
  }

  void onSent() {
    sent++;
    if (requests != null) {
      requests.onSent();
    }
  }

  /** Notes that a packet which has been counted as sent, or else as delivered, had a path. */
  void onHadPath(boolean ofDelivered) {
    reachable += ofDelivered ? 0 : 1;
    deliveredOfReachable += ofDelivered ? 1 : 0;
  }

  void onDropped(DropReason reason, long packets) {
    if (packets > 0) {
      dropped.merge(reason, packets, Long::sum);
    }
  }

  /** Packets must come in the order of their arrival. */
  void onDelivered(Trace packet, long delayNs) {
    delivered++;

    totalHops += packet.hops();
    totalDelayNs += (double) delayNs;
    hops.add(packet.hops());
    delaysNs.add(delayNs);
    if (lastDelayNs >= 0) {
      totalDelayChangeNs += (double) Math.abs(delayNs - lastDelayNs);
      delayChanges++;
    }
    lastDelayNs = delayNs;
    reordered += packet.sentNs() < latestSentNs ? 1 : 0;
    latestSentNs = Math.max(latestSentNs, packet.sentNs());
  }

  /** Counts towards the throughput, which goes by the time of arrival and not of sending. */
  void onArrival(Trace packet) {
    bytes += packet.packetBytes() - (AppFlow.isId(packet.flow()) ? 0 : TrafficModels.HEADER_BYTES);
  }

  void pack() {
    delaysNs.pack();
    hops.pack();
  }

  /** Adds the sums of another flow. */
  public FlowStats addAll(FlowStats other) {
    other.dropped.forEach((reason, count) -> dropped.merge(reason, count, Long::sum));
    delaysNs.addAll(other.delaysNs);
    hops.addAll(other.hops);
    sent += other.sent;
    reachable += other.reachable;
    delivered += other.delivered;
    deliveredOfReachable += other.deliveredOfReachable;
    bytes += other.bytes;
    totalHops += other.totalHops;
    totalDelayNs += other.totalDelayNs;
    totalDelayChangeNs += other.totalDelayChangeNs;
    delayChanges += other.delayChanges;
    reordered += other.reordered;
    if (other.requests != null) {
      countRequests().addAll(other.requests);
    }
    return this;
  }

  public long sent() {
    return sent;
  }

  public long reachable() {
    return reachable;
  }

  public long delivered() {
    return delivered;
  }

  public long inFlight() {
    return sent - delivered - dropped.values().stream().mapToLong(Long::longValue).sum();
  }

  /** The count of each reason that has occurred. */
  public Map<DropReason, Long> dropped() {
    return dropped;
  }

  /** The payload that arrived. For applications, that is the whole IP packet. */
  public long bytes() {
    return bytes;
  }

  public double deliveryRatio() {
    return mean((double) delivered, sent);
  }

  public double pathRatio() {
    return mean((double) reachable, sent);
  }

  /** The share that was delivered of the packets that had a path when they were sent. */
  public double reachableRatio() {
    return mean((double) deliveredOfReachable, reachable);
  }

  /** The share that arrived after a packet that was sent later, as RFC 4737 counts them. */
  public double reorderedRatio() {
    return mean((double) reordered, delivered);
  }

  public double meanHops() {
    return mean((double) totalHops, delivered);
  }

  /** For each number of hops, how many delivered packets took that many. */
  public NavigableMap<Long, Long> hops() {
    NavigableMap<Long, Long> counts = new TreeMap<>();
    long[] pairs = hops.pairs(1);
    for (int i = 0; i < pairs.length; i += 2) {
      counts.put(pairs[i], pairs[i + 1]);
    }
    return counts;
  }

  public double meanDelayMs() {
    return toMs(mean(totalDelayNs, delivered));
  }

  /** The mean size of the change in delay from one arrival to the flow's next. */
  public double jitterMs() {
    return toMs(mean(totalDelayChangeNs, delayChanges));
  }

  /** The least delay that this many in a hundred delivered packets did not exceed. */
  public double delayPercentileMs(int percent) {
    if (delivered == 0) {
      return Double.NaN;
    }
    long delayNs = delaysNs.percentile(percent);
    return (percent == 0
            ? ROUNDING.lowestEquivalentValue(delayNs)
            : ROUNDING.highestEquivalentValue(delayNs))
        / 1e6;
  }

  /** Like every mean and ratio of this class, it is NaN if there is nothing to measure. */
  private static double mean(double sum, long count) {
    return count == 0 ? Double.NaN : sum / count;
  }

  private static double toMs(double ns) {
    return Double.isNaN(ns) ? ns : Math.round(ns) / 1e6;
  }
}
