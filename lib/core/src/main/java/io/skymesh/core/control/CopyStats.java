package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.PacketId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What one role knows of the copies of packets, under a routing protocol that broadcasts data. No
 * role can tell whether a copy that it loses was the last one, so each role names the packets that
 * it holds, and the controller finds the floods that have died out.
 *
 * @param held the packets of which the role holds a copy
 * @param unaccounted the packets of which a router has taken a copy without saying what became of
 *     it
 * @param ended for each flow, the sorted times of the packets whose fate this node counts itself:
 *     those that arrived here, and those that it dropped as their source before any transmission
 * @param complete false if {@code ended} has only the latest packets, to keep a frequent message
 *     short
 * @param resequencing how many of the ended packets still wait to be delivered in order
 */
public record CopyStats(
    List<PacketId> held,
    List<PacketId> unaccounted,
    Map<Integer, long[]> ended,
    boolean complete,
    long resequencing) {
  /** The statistics of a role that has met no copy. */
  public static final CopyStats NONE = ofChannel(List.of());

  /** No packet ends in the channel, because another copy of it may exist. */
  public static CopyStats ofChannel(List<PacketId> held) {
    return new CopyStats(held, List.of(), Map.of(), true, 0);
  }

  /** What became of the copies, under the names that they have among the report's counters. */
  public static Map<String, Long> counters(Map<DropReason, Long> lost, long duplicates) {
    Map<String, Long> counters = new TreeMap<>();
    lost.forEach((reason, count) -> counters.put("copies_lost_" + reason.label(), count));
    if (duplicates > 0) {
      counters.put("copies_duplicate", duplicates);
    }
    return counters;
  }

  /** Combines the statistics of two shards of the channel. */
  CopyStats plusShard(CopyStats other) {
    return ofChannel(Stream.concat(held.stream(), other.held.stream()).toList());
  }
}
