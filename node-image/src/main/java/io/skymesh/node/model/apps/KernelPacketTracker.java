package io.skymesh.node.model.apps;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Trace;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.SequencedSet;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the packets that a node has handed to its kernel to be routed. A packet that comes out
 * again gets its trace back, so that it is followed from end to end. A packet that does not come
 * out in time counts as dropped by the kernel.
 */
final class KernelPacketTracker {
  /** Linux keeps a packet for 3 s while it asks for the next hop's hardware address. */
  static final long TIMEOUT_NS = 4 * Nanos.SECOND;

  private final NodeContext context;
  private final NodeCounters counters;
  private final Map<Long, Deque<Entry>> byFingerprint = new HashMap<>();
  private final SequencedSet<Entry> byAge = new LinkedHashSet<>();
  private boolean timerSet;

  private static final class Entry {
    final long fingerprint;
    final Trace trace;
    final long expiryNs;

    Entry(long fingerprint, Trace trace, long expiryNs) {
      this.fingerprint = fingerprint;
      this.trace = trace;
      this.expiryNs = expiryNs;
    }
  }

  KernelPacketTracker(NodeContext context, NodeCounters counters) {
    this.context = context;
    this.counters = counters;
  }

  int size() {
    return byAge.size();
  }

  void add(byte[] packet, Trace trace) {
    Entry entry = new Entry(Ipv4.fingerprint(packet), trace, context.nowNs() + TIMEOUT_NS);
    byFingerprint.computeIfAbsent(entry.fingerprint, _ -> new ArrayDeque<>(1)).add(entry);
    byAge.add(entry);
    setTimer();
  }

  /** The trace of a packet that has come out of the kernel, or null if the packet never went in. */
  @Nullable Trace take(byte[] packet) {
    return take(Ipv4.fingerprint(packet));
  }

  private @Nullable Trace take(long fingerprint) {
    Deque<Entry> sameFingerprint = byFingerprint.get(fingerprint);
    if (sameFingerprint == null) {
      return null;
    }
    Entry oldest = sameFingerprint.remove();
    byAge.remove(oldest);
    if (sameFingerprint.isEmpty()) {
      byFingerprint.remove(fingerprint);
    }
    return oldest.trace;
  }

  private void setTimer() {
    if (!timerSet && !byAge.isEmpty()) {
      timerSet = true;
      context.at(byAge.getFirst().expiryNs, this::expire);
    }
  }

  private void expire(long timeNs) {
    while (!byAge.isEmpty() && byAge.getFirst().expiryNs <= timeNs) {
      take(byAge.getFirst().fingerprint);
      counters.dropped(DropReason.NO_ROUTE);
    }
    timerSet = false;
    setTimer();
  }
}
