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
 * The hops that one real packet took.
 *
 * @param flowing whether a flow between the two nodes is running; the packets of applications are
 *     traced even without a flow
 * @param sentS when the packet was sent, or null if no packet has been seen on the air lately
 * @param lastSeenS when a packet was last seen on the air, or null if none has been
 * @param outcome {@code arrived}, the reason for which the channel lost the packet, or {@code
 *     ended} if the last node has dropped the packet or still buffers it
 */
public record PacketPath(
    boolean flowing,
    @Nullable Double sentS,
    @Nullable String outcome,
    List<Step> hops,
    @Nullable Double lastSeenS) {
  /** A packet that has made no hop for this long is taken to have ended. */
  private static final long IN_FLIGHT_TIMEOUT_NS = Nanos.SECOND;

  /** A path is shown until two further packets should have come, but within these limits. */
  private static final long MIN_LIFETIME_NS = 2500 * Nanos.MILLISECOND;

  private static final long MAX_LIFETIME_NS = 10 * Nanos.SECOND;

  /**
   * One hop, with the routing protocol's forwarding mode and the time from the packet's sending to
   * the hop's start.
   */
  public record Step(String from, String to, String mode, double afterMs) {}

  /**
   * Returns the path of the latest recent packet for which every hop from its source to its end is
   * known.
   */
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
        // If a frame was transmitted several times, the attempt that arrived is the one to show.
        packets
            .computeIfAbsent(hop.sentNs(), _ -> new TreeMap<>())
            .computeIfAbsent(hop.flow(), _ -> new TreeMap<>())
            .merge(hop.number(), hop, (first, next) -> first.fate() == null ? first : next);
      }
    }
    Long previousNs = packets.isEmpty() ? null : packets.lowerKey(packets.lastKey());
    long lifetimeNs =
        Math.clamp(
            previousNs == null ? 0 : 2 * (packets.lastKey() - previousNs),
            MIN_LIFETIME_NS,
            MAX_LIFETIME_NS);
    Double lastSeenS =
        seen.stream().map(hop -> Nanos.toSeconds(hop.startNs())).max(Double::compare).orElse(null);
    for (NavigableMap<Integer, Hop> route :
        packets.reversed().values().stream().flatMap(byFlow -> byFlow.values().stream()).toList()) {
      Hop last = route.lastEntry().getValue();
      boolean arrived = last.to() == destination && last.fate() == null;
      if (route.size() == last.number() + 1
          && nowNs - last.startNs() <= lifetimeNs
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
                .toList(),
            lastSeenS);
      }
    }
    return new PacketPath(flowing, null, null, List.of(), lastSeenS);
  }
}
