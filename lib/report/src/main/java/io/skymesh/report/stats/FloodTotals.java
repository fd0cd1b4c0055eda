package io.skymesh.report.stats;

import io.skymesh.core.air.PacketId;
import io.skymesh.core.control.CopyStats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * Turns the roles' counts of copies into counts of packets. A packet that has not ended at a node
 * is in flight while any role holds a copy of it. Otherwise its flood has died out.
 */
final class FloodTotals {
  private final List<CopyStats> roles;

  /** A flow's packets can end at its source, at its destination, and in each daemon of either. */
  private final Map<Integer, List<long[]>> ended = new HashMap<>();

  private final Set<PacketId> inFlight = new HashSet<>();

  FloodTotals(List<CopyStats> roles) {
    this.roles = roles;
    for (CopyStats role : roles) {
      role.ended()
          .forEach(
              (flow, timesNs) -> ended.computeIfAbsent(flow, _ -> new ArrayList<>()).add(timesNs));
    }
    roles.stream()
        .flatMap(role -> role.held().stream())
        .filter(this::isOpen)
        .forEach(inFlight::add);
  }

  Set<PacketId> stillGoing() {
    return inFlight;
  }

  long inFlight() {
    return inFlight.size() + roles.stream().mapToLong(CopyStats::resequencing).sum();
  }

  /**
   * The packets of which no copy is left, once all roles have finished. A packet that a router has
   * not accounted for is left out, and one that has ended twice is counted once, so that in either
   * case the run's packets do not add up.
   */
  long diedOut(long sent) {
    if (!roles.stream().allMatch(CopyStats::complete)) {
      return 0;
    }
    long unaccounted =
        roles.stream()
            .flatMap(role -> role.unaccounted().stream())
            .filter(packet -> isOpen(packet) && !inFlight.contains(packet))
            .distinct()
            .count();
    long endedPackets = ended.values().stream().mapToLong(FloodTotals::countDistinct).sum();
    return Math.max(sent - endedPackets - inFlight.size() - unaccounted, 0);
  }

  private boolean isOpen(PacketId packet) {
    return ended.getOrDefault(packet.flow(), List.of()).stream()
        .allMatch(timesNs -> Arrays.binarySearch(timesNs, packet.sentNs()) < 0);
  }

  private static long countDistinct(List<long[]> parts) {
    return parts.size() == 1
        ? parts.getFirst().length
        : parts.stream().flatMapToLong(LongStream::of).distinct().count();
  }
}
