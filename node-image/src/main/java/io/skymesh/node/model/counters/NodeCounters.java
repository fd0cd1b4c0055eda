package io.skymesh.node.model.counters;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.CounterSnapshot;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.metrics.Counters;
import io.skymesh.core.metrics.DropCounts;
import io.skymesh.core.metrics.LogHistogram;
import io.skymesh.core.time.Nanos;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A node's counts. Each packet that it counts also becomes an event. */
public final class NodeCounters {
  private static final int MAX_COUNTERS = 64;

  private final DropCounts dropped = new DropCounts();
  private final int address;
  private final EventListener events;
  private final LogHistogram latenessUs = new LogHistogram(6);

  private final Map<String, Long> counters = new TreeMap<>();
  private final Map<String, Long> transportCounters = new TreeMap<>();
  private final Counters totals = new Counters();

  /**
   * Frames without lateness that are not yet in the totals and the histogram. In {@code sim} every
   * frame is one, and this field saves each of them several cache misses.
   */
  private long framesOnTime;

  public NodeCounters(int address, EventListener events) {
    this.address = address;
    this.events = events;
  }

  public void sent(Trace trace) {
    totals.add(Counter.PACKETS_SENT);
    events.onSent(trace);
  }

  public void delivered(Trace trace, long modelledNs, long nowNs) {
    long delayNs = nowNs - trace.sentNs();
    totals.add(Counter.PACKETS_DELIVERED);
    totals.add(Counter.PACKET_HOPS, trace.hops());
    totals.add(Counter.PACKET_DELAY, delayNs);
    totals.add(Counter.PACKET_ADDED_DELAY, nowNs - modelledNs + trace.slipNs());
    events.onEnded(trace, address, nowNs, null);
  }

  public void add(Counter counter, long amount) {
    totals.add(counter, amount);
  }

  public void dropped(Trace trace, DropReason reason, long timeNs) {
    dropped.add(reason);
    events.onEnded(trace, address, timeNs, reason);
  }

  /** Notes a packet that the node still holds when the run ends. */
  public void held(Trace trace, boolean isCopy) {
    events.onHeld(trace, address, isCopy);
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

  /** The histogram of the received frames' lateness, in nanoseconds. */
  public long[] lateness() {
    addFramesOnTime();
    return latenessUs.pairs(Nanos.MICROSECOND);
  }

  /** The counts so far, with those that other parts of the node keep. */
  public CounterSnapshot snapshot(Map<String, Long> copyCounters, Map<Integer, Long> goodputBytes) {
    addFramesOnTime();
    Map<String, Long> named = new TreeMap<>(counters);
    transportCounters.forEach((name, count) -> named.merge(name, count, Long::sum));
    copyCounters.forEach((name, count) -> named.merge(name, count, Long::sum));
    return new CounterSnapshot(totals.snapshot(), named, goodputBytes);
  }

  private void addFramesOnTime() {
    if (framesOnTime > 0) {
      totals.add(Counter.FRAMES_RECEIVED, framesOnTime);
      latenessUs.add(0, framesOnTime);
      framesOnTime = 0;
    }
  }
}
