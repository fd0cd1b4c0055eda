package io.skymesh.node.model;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.AppTally;
import io.skymesh.core.control.DropCounts;
import io.skymesh.core.control.GatewayTally;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.control.SocketTally;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.HdrHistogram.AbstractHistogram;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;
import org.HdrHistogram.PackedHistogram;
import org.jspecify.annotations.Nullable;

/** A node's counts. */
final class NodeLedger {
  private static final int MOST_COUNTERS = 64;

  private final DropCounts dropped = new DropCounts();
  private final Map<Integer, FlowLedger> flows = new TreeMap<>();
  private final Histogram delaysNs = new PackedHistogram(3);
  private final Histogram latenessUs = new Histogram(2);
  private final Map<String, Long> counters = new TreeMap<>();
  private long sent;
  private long delivered;
  private long totalHops;
  private double totalDelayNs;
  private long heard;
  private long late;
  private long totalLatenessNs;
  private long maxLatenessNs;
  private double addedDelayNs;

  private static final class FlowLedger {
    long sent;
    long delivered;
    long totalHops;
    int maxHops;
    double totalDelayNs;
  }

  void sent(int flow) {
    sent++;
    flow(flow).sent++;
  }

  void delivered(Trace trace, long modelledNs, long nowNs) {
    long delayNs = nowNs - trace.sentNs();
    delivered++;
    totalHops += trace.hops();
    totalDelayNs += (double) delayNs;
    addedDelayNs += (double) (nowNs - modelledNs + trace.slipNs());
    delaysNs.recordValue(delayNs);
    FlowLedger flow = flow(trace.flow());
    flow.delivered++;
    flow.totalHops += trace.hops();
    flow.maxHops = Math.max(flow.maxHops, trace.hops());
    flow.totalDelayNs += (double) delayNs;
  }

  void dropped(DropReason reason) {
    dropped.add(reason);
  }

  /** False if that makes too many different ones, beside AeroTP's. */
  boolean count(String name) {
    counters.merge(name, 1L, Long::sum);
    return counters.size() <= MOST_COUNTERS
        || counters.keySet().stream().filter(key -> !key.startsWith("tp_")).count()
            <= MOST_COUNTERS;
  }

  /** Notes a frame. Between hosts, an error in the clock's offset can make one seem early. */
  void heard(long afterDueNs) {
    long latenessNs = Math.max(afterDueNs, 0);
    heard++;
    late += latenessNs > NodeTally.Lateness.LATE_NS ? 1 : 0;
    totalLatenessNs += latenessNs;
    maxLatenessNs = Math.max(maxLatenessNs, latenessNs);
    latenessUs.recordValue(latenessNs / Nanos.MICROSECOND);
  }

  NodeTally tally(
      int buffered,
      int links,
      @Nullable GeoPoint position,
      SocketTally socket,
      boolean finished,
      NodeTally.@Nullable Detail detail) {
    NodeTally.Lateness lateness =
        new NodeTally.Lateness(heard, late, totalLatenessNs, maxLatenessNs, addedDelayNs);
    return new NodeTally(
        sent,
        delivered,
        totalHops,
        totalDelayNs,
        buffered,
        dropped.snapshot(),
        links,
        position,
        lateness,
        socket,
        finished,
        detail);
  }

  NodeTally.Detail detail(AppTally apps, List<GatewayTally> gateways) {
    List<NodeTally.FlowCounts> counts = new ArrayList<>();
    flows.forEach(
        (id, f) ->
            counts.add(
                new NodeTally.FlowCounts(
                    id, f.sent, f.delivered, f.totalHops, f.maxHops, f.totalDelayNs)));
    return new NodeTally.Detail(
        counts,
        pairs(delaysNs, 1),
        pairs(latenessUs, Nanos.MICROSECOND),
        apps,
        new TreeMap<>(counters),
        gateways);
  }

  private FlowLedger flow(int id) {
    return flows.computeIfAbsent(id, _ -> new FlowLedger());
  }

  private static long[] pairs(AbstractHistogram histogram, long unitNs) {
    LongStream.Builder pairs = LongStream.builder();
    for (HistogramIterationValue bucket : histogram.recordedValues()) {
      pairs
          .add(histogram.medianEquivalentValue(bucket.getValueIteratedTo()) * unitNs)
          .add(bucket.getCountAtValueIteratedTo());
    }
    return pairs.build().toArray();
  }
}
