package io.skymesh.node.model.counters;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.air.PacketIdSet;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.CopyStats;
import io.skymesh.core.metrics.DropCounts;
import io.skymesh.protocols.routing.Packet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Follows the copies of packets through one node, under a routing protocol that broadcasts data. A
 * lost copy is not a lost packet, so it stays out of the node's dropped packets.
 */
public final class CopyTracker {
  /** A status that is sent during the run names this many ended packets of each flow. */
  private static final int RECENT_PACKETS = 64;

  private final PacketMeter meter;

  private final PacketIdSet ended = new PacketIdSet();
  private final DropCounts lost = new DropCounts();

  /** This node's own packets that have never been transmitted, and so have only one copy. */
  private final Set<PacketId> neverTransmitted = new HashSet<>();

  /** For each packet, the copies that the router has taken and not yet disposed of. */
  private final Map<PacketId, Integer> inRouter = new HashMap<>();

  /** The packets that earlier routers of this node never accounted for. */
  private final Set<PacketId> unaccounted = new HashSet<>();

  private long duplicates;

  public CopyTracker(PacketMeter meter) {
    this.meter = meter;
  }

  public void onSent(Trace trace) {
    neverTransmitted.add(PacketId.of(trace));
  }

  public void onHandedToRouter(Trace trace) {
    inRouter.merge(PacketId.of(trace), 1, Integer::sum);
  }

  public void onTransmitted(Trace trace) {
    neverTransmitted.remove(release(trace));
  }

  public void onDropped(Trace trace, DropReason reason) {
    PacketId packet = release(trace);
    if (neverTransmitted.remove(packet)) {
      ended.add(packet);
      meter.onDropped(trace, reason);
    } else {
      lost.add(reason);
    }
  }

  public void onDuplicate(Trace trace) {
    release(trace);
    duplicates++;
  }

  /** Notes a copy that has reached its destination, and returns whether it is the first. */
  public boolean onArrived(Trace trace) {
    boolean first = ended.add(release(trace));
    duplicates += first ? 0 : 1;
    return first;
  }

  /** The copies that a router holds are lost when its node goes down. */
  public void onRouterStopped(List<Packet> buffered) {
    for (Packet copy : buffered) {
      inRouter.remove(PacketId.of(copy.trace()));
      onDropped(copy.trace(), DropReason.NODE_DOWN);
    }
    unaccounted.addAll(inRouter.keySet());
    inRouter.clear();
  }

  public CopyStats stats(List<Packet> buffered, int resequencing, boolean complete) {
    Set<PacketId> held = new HashSet<>();
    buffered.forEach(copy -> held.add(PacketId.of(copy.trace())));
    return new CopyStats(
        List.copyOf(held),
        complete
            ? Stream.concat(unaccounted.stream(), inRouter.keySet().stream())
                .filter(packet -> !held.contains(packet))
                .toList()
            : List.of(),
        ended.latest(complete ? Integer.MAX_VALUE : RECENT_PACKETS),
        complete,
        resequencing);
  }

  public Map<String, Long> counters() {
    return CopyStats.counters(lost.snapshot(), duplicates);
  }

  /** A router may use one copy several times, as when it transmits on two radios. */
  private PacketId release(Trace trace) {
    PacketId packet = PacketId.of(trace);
    inRouter.computeIfPresent(packet, (_, copies) -> copies == 1 ? null : copies - 1);
    return packet;
  }
}
