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

/** Notes the hops of a few packets of the flows that someone is looking at. */
public final class PacketTracer {
  private static final long ATTENTION_NS = 10 * Nanos.SECOND;
  private static final int MAX_FLOWS = 64;
  private static final int MAX_HOPS = 4_096;
  private static final int MAX_HEADER_LENGTH = 256;

  /** Of the packets sent within so long, the first that the shard sees is traced. */
  private static final long SLOT_NS = 250 * Nanos.MILLISECOND;

  private static final int SLOTS_KEPT = 256;

  private final Map<Integer, Watch> watches = new LinkedHashMap<>();

  private static final class Watch {
    final NavigableMap<Long, Long> chosenNs = new TreeMap<>();
    final Deque<Hop> hops = new ArrayDeque<>();
    long untilNs;
  }

  public List<Hop> trace(List<Integer> flows, long nowNs) {
    List<Hop> hops = new ArrayList<>();
    watches.values().removeIf(watch -> watch.untilNs < nowNs);
    for (int flow : flows) {
      if (watches.containsKey(flow) || watches.size() < MAX_FLOWS) {
        Watch watch = watches.computeIfAbsent(flow, _ -> new Watch());
        watch.untilNs = nowNs + ATTENTION_NS;
        hops.addAll(watch.hops);
      }
    }
    return hops;
  }

  /** Takes a data frame, with what became of it. */
  void note(Frame frame, long startNs, @Nullable DropReason fate) {
    Trace trace = frame.trace();
    Watch watch = watches.isEmpty() ? null : watches.get(trace.flow());
    if (watch == null) {
      return;
    }
    if (watch.untilNs < startNs) {
      watches.remove(trace.flow());
    } else if (watch.chosenNs.computeIfAbsent(trace.sentNs() / SLOT_NS, _ -> trace.sentNs())
        == trace.sentNs()) {
      byte[] header =
          Arrays.copyOf(
              frame.bytes(),
              Math.clamp(frame.bytes().length - (long) trace.packetBytes(), 0, MAX_HEADER_LENGTH));
      watch.hops.add(
          new Hop(
              trace.flow(),
              trace.sentNs(),
              trace.hops(),
              frame.from(),
              frame.to(),
              startNs,
              header,
              fate));
      if (watch.hops.size() > MAX_HOPS) {
        watch.hops.removeFirst();
      }
      if (watch.chosenNs.size() > SLOTS_KEPT) {
        watch.chosenNs.pollFirstEntry();
      }
    }
  }
}
