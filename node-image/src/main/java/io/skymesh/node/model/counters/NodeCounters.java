package io.skymesh.node.model.counters;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.control.DropCounts;
import io.skymesh.core.control.GatewayStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.SocketStats;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A node's counts. */
public final class NodeCounters {
  private static final int MAX_COUNTERS = 64;

  private final DropCounts dropped = new DropCounts();
  private final Map<Integer, FlowCounters> flows = new TreeMap<>();
  private final LogHistogram delaysNs = new LogHistogram(11);
  private final LogHistogram latenessUs = new LogHistogram(6);
  private final LogHistogram hops = new LogHistogram(17);
  private final Timeline timeline;
  private long[] overTime = {};
  private final Map<String, Long> counters = new TreeMap<>();
  private final Map<String, Long> transportCounters = new TreeMap<>();
  private long sent;
  private long delivered;
  private long totalHops;
  private double totalDelayNs;
  private long heard;
  private long late;
  private long totalLatenessNs;
  private long maxLatenessNs;
  private double addedDelayNs;

  private static final class FlowCounters {
    long sent;
    long delivered;
    long totalHops;
    int maxHops;
    double totalDelayNs;
  }

  public NodeCounters(long durationNs) {
    timeline = Timeline.of(durationNs);
  }

  public void sent(int flow, long timeNs) {
    note(timeNs, Timeline.SENT, 1);
    sent++;
    flow(flow).sent++;
  }

  public void delivered(Trace trace, long modelledNs, long nowNs) {
    long delayNs = nowNs - trace.sentNs();
    delivered++;
    totalHops += trace.hops();
    totalDelayNs += (double) delayNs;
    addedDelayNs += (double) (nowNs - modelledNs + trace.slipNs());
    delaysNs.add(delayNs);
    hops.add(trace.hops());
    note(trace.sentNs(), Timeline.DELIVERED, 1);
    note(trace.sentNs(), Timeline.DELAY_US, (delayNs + 500) / Nanos.MICROSECOND);
    note(modelledNs, Timeline.BYTES, trace.packetBytes());
    FlowCounters flow = flow(trace.flow());
    flow.delivered++;
    flow.totalHops += trace.hops();
    flow.maxHops = Math.max(flow.maxHops, trace.hops());
    flow.totalDelayNs += (double) delayNs;
  }

  public void dropped(DropReason reason) {
    dropped.add(reason);
  }

  /** Adds to a counter of the router's. False if that makes too many different ones. */
  public boolean count(String name) {
    counters.merge(name, 1L, Long::sum);
    return counters.size() <= MAX_COUNTERS;
  }

  public void countForTransport(String name) {
    transportCounters.merge(name, 1L, Long::sum);
  }

  /** Notes a frame. Between hosts, an error in the clock's offset can make one seem early. */
  public void heard(long afterDueNs) {
    long latenessNs = Math.max(afterDueNs, 0);
    heard++;
    late += latenessNs > NodeStats.Lateness.LATE_NS ? 1 : 0;
    totalLatenessNs += latenessNs;
    maxLatenessNs = Math.max(maxLatenessNs, latenessNs);
    latenessUs.add(latenessNs / Nanos.MICROSECOND);
  }

  public NodeStats stats(
      int buffered,
      int links,
      @Nullable GeoPoint position,
      SocketStats socket,
      boolean finished,
      NodeStats.@Nullable Detail detail) {
    NodeStats.Lateness lateness =
        new NodeStats.Lateness(heard, late, totalLatenessNs, maxLatenessNs, addedDelayNs);
    return new NodeStats(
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

  public NodeStats.Detail detail(AppStats apps, List<GatewayStats> gateways) {
    List<NodeStats.FlowCounts> counts = new ArrayList<>();
    flows.forEach(
        (id, f) ->
            counts.add(
                new NodeStats.FlowCounts(
                    id, f.sent, f.delivered, f.totalHops, f.maxHops, f.totalDelayNs)));
    Map<String, Long> all = new TreeMap<>(counters);
    transportCounters.forEach((name, count) -> all.merge(name, count, Long::sum));
    return new NodeStats.Detail(
        counts,
        delaysNs.pairs(1),
        latenessUs.pairs(Nanos.MICROSECOND),
        hops.pairs(1),
        overTime.clone(),
        apps,
        all,
        gateways);
  }

  private FlowCounters flow(int id) {
    return flows.computeIfAbsent(id, _ -> new FlowCounters());
  }

  private void note(long timeNs, int count, long amount) {
    if (overTime.length == 0) {
      overTime = new long[timeline.length()];
    }
    overTime[timeline.place(timeNs, count)] += amount;
  }
}
