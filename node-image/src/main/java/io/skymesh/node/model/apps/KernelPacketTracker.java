package io.skymesh.node.model.apps;

import io.skymesh.core.air.Trace;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.context.NodeContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the packets that a node's kernel has yet to send. A packet that comes out gets its trace
 * back, so that it is followed from end to end. A packet that does not come out in time is lost.
 */
final class KernelPacketTracker {
  /** Linux keeps a packet for 3 s while it asks for the next hop's hardware address. */
  static final long TIMEOUT_NS = 4 * Nanos.SECOND;

  /** Equal packets that go in within this time of the first are taken to come out in order. */
  private static final long BURST_NS = 10 * Nanos.MILLISECOND;

  private final NodeContext context;

  /** The bursts of equal packets, with the oldest first. */
  private final Map<Long, Deque<Deque<Entry>>> byFingerprint = new HashMap<>();

  private final SequencedSet<Entry> byAge = new LinkedHashSet<>();
  private boolean timerSet;

  private static final class Entry {
    final long fingerprint;
    final Trace trace;
    final long expiryNs;
    final Consumer<Trace> onLost;

    Entry(long fingerprint, Trace trace, long expiryNs, Consumer<Trace> onLost) {
      this.fingerprint = fingerprint;
      this.trace = trace;
      this.expiryNs = expiryNs;
      this.onLost = onLost;
    }
  }

  KernelPacketTracker(NodeContext context) {
    this.context = context;
  }

  int size() {
    return byAge.size();
  }

  Stream<Trace> packets() {
    return byAge.stream().map(entry -> entry.trace);
  }

  void add(long fingerprint, Trace trace, Consumer<Trace> onLost) {
    Entry entry = new Entry(fingerprint, trace, context.nowNs() + TIMEOUT_NS, onLost);
    Deque<Deque<Entry>> bursts =
        byFingerprint.computeIfAbsent(fingerprint, _ -> new ArrayDeque<>(1));
    if (bursts.isEmpty() || entry.expiryNs - bursts.getLast().getFirst().expiryNs > BURST_NS) {
      bursts.add(new ArrayDeque<>(1));
    }
    bursts.getLast().add(entry);
    byAge.add(entry);
    setTimer();
  }

  /**
   * The trace of a packet that has come out of the kernel, or null if the packet never went in. It
   * comes from the latest burst, as the trace of a lost packet would add to the delay of each equal
   * packet after it.
   */
  @Nullable Trace take(long fingerprint) {
    Deque<Deque<Entry>> bursts = byFingerprint.get(fingerprint);
    return bursts == null ? null : removeFirst(bursts.reversed()).trace;
  }

  private Entry removeFirst(Deque<Deque<Entry>> bursts) {
    Entry entry = bursts.getFirst().removeFirst();
    byAge.remove(entry);
    if (bursts.getFirst().isEmpty()) {
      bursts.removeFirst();
    }
    if (bursts.isEmpty()) {
      byFingerprint.remove(entry.fingerprint);
    }
    return entry;
  }

  private void setTimer() {
    if (!timerSet && !byAge.isEmpty()) {
      timerSet = true;
      context.at(byAge.getFirst().expiryNs, this::expire);
    }
  }

  private void expire(long timeNs) {
    while (!byAge.isEmpty() && byAge.getFirst().expiryNs <= timeNs) {
      long fingerprint = byAge.getFirst().fingerprint;
      Entry lost = removeFirst(Objects.requireNonNull(byFingerprint.get(fingerprint)));
      lost.onLost.accept(lost.trace);
    }
    timerSet = false;
    setTimer();
  }
}
