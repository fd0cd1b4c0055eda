package io.skymesh.node.model.counters;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.AppStats;
import io.skymesh.core.control.GatewayStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.metrics.Counters;
import io.skymesh.core.metrics.DropCounts;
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
  private final Counters totals = new Counters();

  /**
   * Frames without lateness that are not yet in the totals and the histogram. In {@code sim} every
   * frame is one, and this field saves each of them several cache misses.
   */
  private long framesOnTime;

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
    totals.add(Counter.PACKETS_SENT);
    flow(flow).sent++;
  }

  public void delivered(Trace trace, long modelledNs, long nowNs) {
    long delayNs = nowNs - trace.sentNs();
    totals.add(Counter.PACKETS_DELIVERED);
    totals.add(Counter.PACKET_HOPS, trace.hops());
    totals.add(Counter.PACKET_DELAY, delayNs);
    totals.add(Counter.PACKET_ADDED_DELAY, nowNs - modelledNs + trace.slipNs());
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

  public void add(Counter counter, long amount) {
    totals.add(counter, amount);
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
  public void heard(long latenessNs) {
    if (latenessNs <= 0) {
      framesOnTime++;
      return;
    }
    totals.add(Counter.FRAMES_RECEIVED);
    totals.add(Counter.LATE_FRAMES, latenessNs > NodeStats.LATE_NS ? 1 : 0);
    totals.add(Counter.LATENESS, latenessNs);
    totals.raiseTo(Counter.MAX_LATENESS, latenessNs);
    latenessUs.add(latenessNs / Nanos.MICROSECOND);
  }

  public NodeStats stats(
      int buffered,
      int links,
      @Nullable GeoPoint position,
      CounterValues socket,
      boolean finished,
      NodeStats.@Nullable Detail detail) {
    addFramesOnTime();
    totals.set(Counter.PACKETS_IN_FLIGHT, buffered);
    totals.set(Counter.LOCKED_TERMINALS, links);
    return new NodeStats(
        totals.snapshot().combine(socket), dropped.snapshot(), position, finished, detail);
  }

  public NodeStats.Detail detail(AppStats apps, List<GatewayStats> gateways) {
    addFramesOnTime();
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

  private void addFramesOnTime() {
    if (framesOnTime > 0) {
      totals.add(Counter.FRAMES_RECEIVED, framesOnTime);
      latenessUs.add(0, framesOnTime);
      framesOnTime = 0;
    }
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
