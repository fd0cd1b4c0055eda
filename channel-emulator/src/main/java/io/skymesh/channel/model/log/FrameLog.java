package io.skymesh.channel.model.log;

import io.skymesh.channel.model.fleet.Fleet;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.CopyStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.events.EventListener;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.events.PathSampler;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.Counters;
import io.skymesh.core.metrics.DropCounts;
import io.skymesh.core.scenario.RadioSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts what happens to frames, and tells the taps, if there are any. */
public final class FrameLog {
  public final List<Consumer<Transmission>> taps = new ArrayList<>();

  public final LinkLoads loads;
  public final PacketTracer tracer = new PacketTracer();

  public final Counters counters = new Counters();
  private final Fleet fleet;
  private final EventListener events;
  private final HopRecorder hops;
  private final StationLoads stationLoads;
  private final PathSampler sampler;
  private final long[] forwarded;

  /** The fixed delay of each radio. */
  private final long[] delaysNs;

  private final int wire;

  private boolean recordsAllHops;

  /** Whether a data frame is only one of its packet's copies, so that its loss drops no packet. */
  private final boolean packetCopies;

  private final DropCounts dropped = new DropCounts();
  private final Map<Integer, DropCounts> droppedBySender = new HashMap<>();

  private @Nullable Transmission current;

  /** The data frame between {@link #begin} and {@link #end}, and what is known of it. */
  private @Nullable Frame data;

  private long dataStartNs;
  private long dataEndNs;
  private boolean dataSent;
  private @Nullable DropReason dataDropReason;

  /** The signal of the next reception. */
  private float signalDbm = Float.NaN;

  private float sinrDb = Float.NaN;

  public FrameLog(Fleet fleet, RunConfig config, PathSampler sampler, EventListener events) {
    this.sampler = sampler;
    delaysNs = config.radios().stream().mapToLong(RadioSpec::delayNs).toArray();
    wire = config.ground().wire();
    stationLoads = new StationLoads(config, events);
    hops = new HopRecorder(events, fleet, delaysNs);
    forwarded = new long[fleet.size()];
    this.events = events;
    packetCopies = config.network().needs().packetCopies();
    this.fleet = fleet;
    loads = new LinkLoads(fleet.size());
  }

  /** Reports the transmissions of every packet from now on, and not only those of a sample. */
  public void recordHops() {
    recordsAllHops = true;
  }

  /** How many packets a node has put on the air that it had received from another. */
  public long forwardedBy(int node) {
    return forwarded[node];
  }

  /** A frame goes on the air. Its receptions follow, and then {@link #end}. */
  public void begin(Frame frame, long startNs, long endNs) {
    begin(frame, HopEvent.Attempt.FIRST, startNs, endNs);
  }

  public void begin(Frame frame, HopEvent.Attempt attempt, long startNs, long endNs) {
    if (startNs < 0) {
      return;
    }
    counters.add(Counter.RETRIES, attempt == HopEvent.Attempt.FIRST ? 0 : 1);
    if (frame.carriesData()) {
      counters.add(Counter.DATA_FRAMES);
      counters.add(Counter.DATA_BYTES, frame.bytes().length);
      loads.sent(frame);
      stationLoads.begin(frame, attempt, startNs);
      Trace trace = frame.trace();
      forwarded[frame.from()] += trace.hops() > 0 && attempt == HopEvent.Attempt.FIRST ? 1 : 0;
      if (recordsAllHops || (!packetCopies && sampler.offer(trace.flow(), trace.sentNs()))) {
        hops.begin(frame, attempt, startNs, endNs);
      }
    } else if (frame.carriesGroupPacket()) {
      counters.add(Counter.GROUP_FRAMES);
      counters.add(Counter.GROUP_BYTES, frame.bytes().length);
    } else {
      counters.add(Counter.CONTROL_FRAMES);
      counters.add(Counter.CONTROL_BYTES, frame.bytes().length);
    }
    if (frame.radio() == wire) {
      Counter notData =
          frame.carriesGroupPacket() ? Counter.WIRE_GROUP_BYTES : Counter.WIRE_CONTROL_BYTES;
      counters.add(frame.carriesData() ? Counter.WIRE_DATA_BYTES : notData, frame.bytes().length);
    }
    open(frame, true, attempt, startNs, endNs);
  }

  /** The frame arrives. The time is that of its signal, without the radio's fixed delay. */
  public void arrives(int receiver, double distanceM, long signalNs) {
    hops.onReceiver(receiver, distanceM, null);
    stationLoads.arrives(receiver);
    if (current != null) {
      long dueNs = signalNs + delaysNs[current.frame().radio()];
      // A node that leaves while the frame is on its way counts that drop itself.
      DropReason dropReason =
          fleet.trajectory(receiver).presentAt(dueNs) ? null : DropReason.NODE_DOWN;
      addReception(current, receiver, distanceM, dueNs, dropReason);
    }
  }

  /** Gives the signal of the reception that is logged next. */
  public void measured(float nextSignalDbm, float nextSinrDb) {
    signalDbm = nextSignalDbm;
    sinrDb = nextSinrDb;
  }

  private void addReception(
      Transmission transmission,
      int node,
      double distanceM,
      long dueNs,
      @Nullable DropReason fate) {
    transmission
        .receivers()
        .add(new Transmission.Reception(node, distanceM, dueNs, fate, signalDbm, sinrDb));
    measured(Float.NaN, Float.NaN);
  }

  public void lost(Frame frame, int receiver, double distanceM, DropReason reason) {
    drop(frame, reason, dataEndNs + (dataSent ? Reach.flightNs(distanceM) : 0));
    missed(receiver, distanceM, reason);
  }

  /** Counts the packet of a frame as dropped, if the frame carries one. */
  public void drop(Frame frame, DropReason reason, long timeNs) {
    if (frame.carriesData()) {
      count(frame, frame.from(), timeNs, reason);
      droppedBySender.computeIfAbsent(frame.from(), _ -> new DropCounts()).add(reason);
    }
  }

  public void collided(long timeNs) {
    counters.add(Counter.COLLISIONS, timeNs >= 0 ? 1 : 0);
  }

  public void gaveUp(long timeNs) {
    counters.add(Counter.MAC_FAILURES, timeNs >= 0 ? 1 : 0);
  }

  /** One transmission has not reached a node. The frame may be sent again. */
  public void missed(int receiver, double distanceM, DropReason reason) {
    if (data != null) {
      loads.lost(data, dataSent);
      dataDropReason = reason;
    }
    hops.onReceiver(receiver, distanceM, reason);
    if (current != null) {
      addReception(current, receiver, distanceM, 0, reason);
    }
  }

  /** A packet has reached a node whose daemon is down. */
  public void droppedAtStoppedNode(Frame frame, int node, long timeNs) {
    count(frame, node, timeNs, DropReason.NODE_DOWN);
  }

  private void count(Frame frame, int node, long timeNs, DropReason reason) {
    dropped.add(reason);
    if (!packetCopies) {
      events.onEnded(frame.trace(), node, timeNs, reason);
    }
  }

  public void end() {
    if (data != null) {
      // The hops of several copies would be drawn as one path that no copy took.
      if (!packetCopies) {
        tracer.record(data, dataStartNs, dataDropReason);
      }
      hops.end();
      stationLoads.end();
      data = null;
    }
    Transmission done = current;
    current = null;
    if (done != null) {
      taps.forEach(tap -> tap.accept(done));
    }
  }

  /** A frame is dropped before it gets on the air. */
  public void unsent(Frame frame, long atNs, DropReason reason) {
    if (atNs >= 0) {
      counters.add(Counter.UNSENT_FRAMES);
      open(frame, false, HopEvent.Attempt.FIRST, atNs, atNs);
    }
    Fix from = current == null ? null : fleet.fixAt(frame.from(), atNs);
    Fix to =
        current == null || frame.to() == Frame.BROADCAST ? null : fleet.fixAt(frame.to(), atNs);
    lost(frame, frame.to(), from == null || to == null ? Double.NaN : from.distanceM(to), reason);
    end();
  }

  public ChannelStats.Frames frames() {
    return ChannelStats.Frames.of(counters.snapshot());
  }

  public Map<DropReason, Long> dropped() {
    return packetCopies ? Map.of() : dropped.snapshot();
  }

  /** The lost copies of packets, under their names as counters of the report. */
  public Map<String, Long> copyCounters() {
    return packetCopies ? CopyStats.counters(dropped.snapshot(), 0) : Map.of();
  }

  public Map<DropReason, Long> droppedFrom(int sender) {
    return packetCopies
        ? Map.of()
        : droppedBySender.getOrDefault(sender, new DropCounts()).snapshot();
  }

  private void open(Frame frame, boolean sent, HopEvent.Attempt attempt, long startNs, long endNs) {
    data = frame.carriesData() ? frame : null;
    dataStartNs = startNs;
    dataEndNs = endNs;
    dataSent = sent;
    dataDropReason = null;
    if (!taps.isEmpty()) {
      measured(Float.NaN, Float.NaN);
      current = new Transmission(frame, sent, attempt, startNs, endNs, new ArrayList<>());
    }
  }
}
