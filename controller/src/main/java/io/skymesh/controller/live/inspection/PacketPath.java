package io.skymesh.controller.live.inspection;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.Hop;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The hops of one real packet.
 *
 * @param flowing whether a flow between the two is running; applications' packets are traced too
 * @param sentS null if no packet has been seen on the air
 * @param outcome {@code arrived}; the channel's reason for losing it; or {@code ended} if its last
 *     node has dropped it or keeps it
 */
public record PacketPath(
    boolean flowing, @Nullable Double sentS, @Nullable String outcome, List<Step> hops) {
  /** After so long without a hop, a packet is no longer under way. */
  private static final long IN_FLIGHT_TIMEOUT_NS = Nanos.SECOND;

  /**
   * One hop, with the mode in which the routing protocol chose it, and its start after the sending.
   */
  public record Step(String from, String to, String mode, double afterMs) {}

  /** Takes the latest packet whose way is known from its start to its end. */
  static PacketPath of(
      List<Hop> seen,
      int destination,
      long nowNs,
      boolean flowing,
      List<String> ids,
      Function<byte[], String> modes) {
    NavigableMap<Long, Map<Integer, NavigableMap<Integer, Hop>>> packets = new TreeMap<>();
    for (Hop hop : seen) {
      if (hop.to() < ids.size()) {
        // Of a frame's attempts, one that arrived counts.
        packets
            .computeIfAbsent(hop.sentNs(), _ -> new TreeMap<>())
            .computeIfAbsent(hop.flow(), _ -> new TreeMap<>())
            .merge(hop.number(), hop, (first, next) -> first.fate() == null ? first : next);
      }
    }
    for (NavigableMap<Integer, Hop> route :
        packets.reversed().values().stream().flatMap(byFlow -> byFlow.values().stream()).toList()) {
      Hop last = route.lastEntry().getValue();
      boolean arrived = last.to() == destination && last.fate() == null;
      if (route.size() == last.number() + 1
          && (arrived || nowNs - last.startNs() > IN_FLIGHT_TIMEOUT_NS)) {
        DropReason fate = last.fate();
        return new PacketPath(
            flowing,
            Nanos.toSeconds(last.sentNs()),
            arrived ? "arrived" : fate == null ? "ended" : fate.label(),
            route.values().stream()
                .map(
                    hop ->
                        new Step(
                            ids.get(hop.from()),
                            ids.get(hop.to()),
                            modes.apply(hop.header()),
                            (hop.startNs() - hop.sentNs()) / 1e6))
                .toList());
      }
    }
    return new PacketPath(flowing, null, null, List.of());
  }
}
