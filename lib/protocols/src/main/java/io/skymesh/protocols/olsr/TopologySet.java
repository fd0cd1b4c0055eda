package io.skymesh.protocols.olsr;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.protocols.routing.RouterContext;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** The links that TC messages have told of (9.5), and the routes over them (section 10). */
final class TopologySet {
  private final RouterContext node;
  private final Expiry expiry;
  private final Map<Integer, Advertised> byOrigin = new HashMap<>();

  private record Advertised(int ansn, Map<Integer, Long> untilNs) {}

  TopologySet(RouterContext node, Expiry expiry) {
    this.node = node;
    this.expiry = expiry;
  }

  static byte[] body(int ansn, List<Integer> selectors) {
    ByteBuffer out = ByteBuffer.allocate(4 + 4 * selectors.size()).putInt(ansn << 16);
    selectors.forEach(address -> out.putInt(MeshAddress.of(address)));
    return out.array();
  }

  void onTc(Message tc) {
    if (tc.body().length < 4) {
      return;
    }
    ByteBuffer in = ByteBuffer.wrap(tc.body());
    int ansn = in.getInt() >>> 16;
    Advertised old = byOrigin.get(tc.origin());
    boolean current =
        old != null && old.untilNs().values().stream().anyMatch(untilNs -> untilNs > node.nowNs());
    if (old != null && current && (short) (ansn - old.ansn()) < 0) {
      return;
    }
    Advertised now =
        old != null && old.ansn() == ansn ? old : new Advertised(ansn, new TreeMap<>());
    byOrigin.put(tc.origin(), now);
    while (in.remaining() >= 4) {
      now.untilNs()
          .put(MeshAddress.node(in.getInt(), RouterContext.BROADCAST), node.nowNs() + tc.validNs());
    }
    expiry.onChange();
  }

  /** The next hop to each node, along the fewest hops. */
  Map<Integer, Integer> routes(List<Relays.Candidate> neighbours) {
    Map<Integer, Integer> nextHops = new HashMap<>(Map.of(node.address(), node.address()));
    neighbours.forEach(neighbour -> nextHops.put(neighbour.address(), neighbour.address()));
    Deque<Integer> open = new ArrayDeque<>();
    for (Relays.Candidate neighbour : neighbours) {
      for (int far : neighbour.beyond()) {
        if (neighbour.willingness() != Relays.WILL_NEVER
            && nextHops.putIfAbsent(far, neighbour.address()) == null) {
          open.add(far);
        }
      }
    }
    while (!open.isEmpty()) {
      int last = open.remove();
      Advertised advertised = byOrigin.get(last);
      int next = Objects.requireNonNull(nextHops.get(last));
      if (advertised != null) {
        advertised
            .untilNs()
            .forEach(
                (far, untilNs) -> {
                  if (expiry.holds(untilNs) && nextHops.putIfAbsent(far, next) == null) {
                    open.add(far);
                  }
                });
      }
    }
    return nextHops;
  }

  void tellLinks(BiConsumer<Integer, Integer> links) {
    byOrigin.forEach(
        (origin, advertised) ->
            advertised
                .untilNs()
                .forEach(
                    (far, untilNs) -> {
                      if (untilNs > node.nowNs()) {
                        links.accept(origin, far);
                      }
                    }));
  }
}
