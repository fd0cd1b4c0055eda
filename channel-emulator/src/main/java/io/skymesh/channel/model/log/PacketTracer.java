package io.skymesh.channel.model.log;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.Hop;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Records the hops of a sample of packets, for the flows that a user has selected on the map. */
public final class PacketTracer {
  private static final long TRACE_DURATION_NS = 10 * Nanos.SECOND;
  private static final int MAX_FLOWS = 64;
  private static final int MAX_HOPS = 4_096;
  private static final int MAX_HEADER_LENGTH = 256;

  /** In each slot of this length, the first packet that the shard sees is traced. */
  private static final long SLOT_NS = 250 * Nanos.MILLISECOND;

  private static final int SLOTS_KEPT = 256;

  private final Map<Integer, TracedFlow> tracedFlows = new LinkedHashMap<>();

  private static final class TracedFlow {
    final NavigableMap<Long, Long> chosenNs = new TreeMap<>();
    final Deque<Hop> hops = new ArrayDeque<>();
    long untilNs;
  }

  public List<Hop> trace(List<Integer> flows, long nowNs) {
    List<Hop> hops = new ArrayList<>();
    tracedFlows.values().removeIf(traced -> traced.untilNs < nowNs);
    for (int flow : flows) {
      if (tracedFlows.containsKey(flow) || tracedFlows.size() < MAX_FLOWS) {
        TracedFlow traced = tracedFlows.computeIfAbsent(flow, _ -> new TracedFlow());
        traced.untilNs = nowNs + TRACE_DURATION_NS;
        hops.addAll(traced.hops);
      }
    }
    return hops;
  }

  /** Records a data frame, with the reason why it was lost if it was. */
  void record(Frame frame, long startNs, @Nullable DropReason fate) {
    Trace trace = frame.trace();
    TracedFlow traced = tracedFlows.isEmpty() ? null : tracedFlows.get(trace.flow());
    if (traced == null) {
      return;
    }
    if (traced.untilNs < startNs) {
      tracedFlows.remove(trace.flow());
    } else if (traced.chosenNs.computeIfAbsent(trace.sentNs() / SLOT_NS, _ -> trace.sentNs())
        == trace.sentNs()) {
      byte[] header =
          Arrays.copyOf(
              frame.bytes(),
              Math.clamp(frame.bytes().length - (long) trace.packetBytes(), 0, MAX_HEADER_LENGTH));
      traced.hops.add(
          new Hop(
              trace.flow(),
              trace.sentNs(),
              trace.hops(),
              frame.from(),
              frame.to(),
              startNs,
              header,
              fate));
      if (traced.hops.size() > MAX_HOPS) {
        traced.hops.removeFirst();
      }
      if (traced.chosenNs.size() > SLOTS_KEPT) {
        traced.chosenNs.pollFirstEntry();
      }
    }
  }
}
