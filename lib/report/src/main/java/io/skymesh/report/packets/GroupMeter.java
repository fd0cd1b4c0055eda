package io.skymesh.report.packets;

import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.control.GroupStats;
import io.skymesh.core.events.GroupEvent;
import io.skymesh.core.time.Nanos;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Counts the packets that each member of a group should have received: those that other nodes sent
 * while it was present and had joined.
 */
public final class GroupMeter {
  /** The nodes' events come in no common order, so they wait this long for earlier ones. */
  private static final long WAIT_NS = 30 * Nanos.SECOND;

  private static final int MAX_WAITING = 200_000;

  private final List<Long> snapshotsNs;
  private final PriorityQueue<Waiting> waiting =
      new PriorityQueue<>(
          Comparator.<Waiting>comparingLong(each -> each.event.timeNs())
              .thenComparing(each -> each.event.kind() == GroupEvent.Kind.SENT)
              .thenComparingLong(Waiting::number));
  private final BitSet present = new BitSet();
  private final Map<Ipv6.Address, BitSet> members = new HashMap<>();
  private final Map<Ipv6.Address, Map<Integer, long[]>> expected = new HashMap<>();
  private long events;

  private record Waiting(GroupEvent event, long number) {}

  GroupMeter(List<Long> snapshotsNs) {
    this.snapshotsNs = snapshotsNs;
  }

  void onEvent(GroupEvent event) {
    waiting.add(new Waiting(event, events++));
    while (waiting.size() > MAX_WAITING
        || waiting.element().event.timeNs() < event.timeNs() - WAIT_NS) {
      apply(waiting.remove().event);
    }
  }

  /**
   * The counts so far: by group, by member, and by the {@link GroupStats#periodOf period} in which
   * the packets were sent. The meter can go on afterwards.
   */
  public Map<Ipv6.Address, Map<Integer, long[]>> expected() {
    GroupMeter last = new GroupMeter(snapshotsNs);
    last.present.or(present);
    members.forEach((group, nodes) -> last.members.put(group, (BitSet) nodes.clone()));
    expected.forEach(
        (group, nodes) ->
            nodes.forEach((node, counts) -> last.expectedOf(group).put(node, counts.clone())));
    last.waiting.addAll(waiting);
    while (!last.waiting.isEmpty()) {
      last.apply(last.waiting.remove().event);
    }
    return last.expected;
  }

  private void apply(GroupEvent event) {
    switch (event.kind()) {
      case PRESENT, ABSENT -> present.set(event.node(), event.kind() == GroupEvent.Kind.PRESENT);
      case JOINED, LEFT ->
          members
              .computeIfAbsent(event.group(), _ -> new BitSet())
              .set(event.node(), event.kind() == GroupEvent.Kind.JOINED);
      case SENT -> onSent(event);
    }
  }

  private void onSent(GroupEvent event) {
    BitSet joined = IpPacket.hasAllNodes(event.group()) ? present : members.get(event.group());
    if (joined == null) {
      return;
    }
    int period = GroupStats.periodOf(snapshotsNs, event.timeNs());
    Map<Integer, long[]> ofGroup = expectedOf(event.group());
    for (int node = joined.nextSetBit(0); node >= 0; node = joined.nextSetBit(node + 1)) {
      if (node != event.node() && present.get(node)) {
        ofGroup.computeIfAbsent(node, _ -> new long[snapshotsNs.size() + 1])[period]++;
      }
    }
  }

  private Map<Integer, long[]> expectedOf(Ipv6.Address group) {
    return expected.computeIfAbsent(group, _ -> new HashMap<>());
  }
}
