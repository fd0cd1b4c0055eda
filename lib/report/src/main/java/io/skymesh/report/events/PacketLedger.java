package io.skymesh.report.events;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.air.Trace;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.packets.Losses;
import io.skymesh.report.packets.PathHistory;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the packets, and joins the events of all roles into one record for each. A record is
 * handed on once its packet has ended and the source and the channel have reported its time. It is
 * forgotten when no more of the packet's hops can come.
 *
 * <p>No role sees the end of a packet that the host loses, or of a flood that dies out. Such
 * packets stay here, and are recognised at the end as those that no role holds.
 */
final class PacketLedger {
  /** The number of a packet that has been forgotten. */
  static final long UNKNOWN = -1;

  private final long keepNs;
  private final Consumer<PacketRecord> settled;
  private final Map<PacketId, PacketRecord> records = new HashMap<>();
  private final Map<Integer, FlowState> flows = new HashMap<>();
  private final Queue<PacketRecord> handedOn =
      new PriorityQueue<>(Comparator.comparingLong(record -> record.endNs));
  private long nextNumber;

  private static final class FlowState {
    final PathHistory paths = new PathHistory();
    final Deque<PacketRecord> ended = new ArrayDeque<>(1);
    long latestSentNs = Long.MIN_VALUE;
  }

  /**
   * Makes an empty ledger.
   *
   * @param keepNs for how long after its end a packet can still be transmitted, which for a flood
   *     is {@link Nanos#NEVER}
   */
  PacketLedger(long keepNs, Consumer<PacketRecord> settled) {
    this.keepNs = keepNs;
    this.settled = settled;
  }

  void onSent(Trace packet) {
    PacketRecord record = recordOf(PacketId.of(packet));
    record.bytes = record.hasEnded() ? record.bytes : packet.packetBytes();
    FlowState flow = flow(packet.flow());
    flow.latestSentNs = packet.sentNs();
    settle(flow);
  }

  void onEnded(Trace packet, int node, long timeNs, @Nullable DropReason reason) {
    PacketRecord record = recordOf(PacketId.of(packet));
    if (record.hasEnded()) {
      // A faulty router has duplicated the packet, and the report counts both.
      record = new PacketRecord(record.number, record.id);
    }
    record.bytes = packet.packetBytes();
    record.node = node;
    record.hops = packet.hops();
    record.endNs = Math.max(timeNs, packet.sentNs());
    record.delivered = reason == null;
    record.drop = reason;
    FlowState flow = flow(packet.flow());
    flow.ended.add(record);
    settle(flow);
  }

  void onPath(int flow, long timeNs, boolean exists) {
    FlowState state = flow(flow);
    state.paths.add(timeNs, exists);
    settle(state);
  }

  void onHeld(Trace packet, int node) {
    PacketRecord record = unlessForgotten(PacketId.of(packet));
    if (record != null && !record.hasEnded()) {
      record.held = true;
      record.node = node;
      record.hops = packet.hops();
    }
  }

  /** Notes where a packet was last seen, in case nobody sees its end, and returns its number. */
  long onHop(HopEvent hop) {
    PacketRecord record = unlessForgotten(hop.packet());
    if (record == null) {
      return UNKNOWN;
    }
    if (!record.hasEnded() && !record.held && hop.dueNs() >= record.endNs) {
      // A node may discard its copy of a flood, so a flood was last seen at its last sender.
      boolean arrived = hop.loss() == null && keepNs != Nanos.NEVER;
      record.node = arrived ? hop.to() : hop.from();
      record.hops = arrived ? hop.hop() : hop.hop() - 1;
      record.endNs = hop.dueNs();
    }
    return record.number;
  }

  /** Forgets the packets that ended long enough before the time up to which hops are reported. */
  void onProgress(long untilNs) {
    while (!handedOn.isEmpty() && untilNs - handedOn.element().endNs > keepNs) {
      records.remove(handedOn.remove().id);
    }
  }

  /** Hands on the remaining records. A packet that only the channel has named was never counted. */
  void finish(Losses losses) {
    flows.values().forEach(flow -> flow.ended.forEach(this::handOn));
    Losses left = losses;
    for (PacketRecord record :
        records.values().stream()
            .filter(record -> !record.hasEnded() && record.bytes > 0)
            .sorted(
                Comparator.comparingInt((PacketRecord record) -> record.id.flow())
                    .thenComparingLong(record -> record.id.sentNs()))
            .toList()) {
      Losses own = left.take(record.held ? 0 : 1);
      left = left.minus(own);
      record.drop =
          own.hostDrops() > 0
              ? DropReason.HOST_DROP
              : own.diedOut() > 0 ? DropReason.NO_ROUTE : null;
      handOn(record);
    }
  }

  /** How many packets are in memory. */
  int size() {
    return records.size();
  }

  private void settle(FlowState flow) {
    while (!flow.ended.isEmpty()
        && flow.ended.getFirst().id.sentNs() <= flow.latestSentNs
        && flow.paths.isKnownAt(flow.ended.getFirst().id.sentNs())) {
      handedOn.add(flow.ended.getFirst());
      handOn(flow.ended.removeFirst());
    }
  }

  private void handOn(PacketRecord record) {
    record.hadPath = flow(record.id.flow()).paths.existsAt(record.id.sentNs());
    settled.accept(record);
  }

  private PacketRecord recordOf(PacketId id) {
    return records.computeIfAbsent(id, _ -> new PacketRecord(nextNumber++, id));
  }

  private @Nullable PacketRecord unlessForgotten(PacketId id) {
    PacketRecord record = records.get(id);
    return record == null && id.sentNs() > flow(id.flow()).latestSentNs ? recordOf(id) : record;
  }

  private FlowState flow(int id) {
    return flows.computeIfAbsent(id, _ -> new FlowState());
  }
}
