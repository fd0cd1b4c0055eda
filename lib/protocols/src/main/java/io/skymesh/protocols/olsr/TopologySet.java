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

/**
 * The links that TC messages have advertised (section 9.5), and the routes over them (section 10).
 */
final class TopologySet {
  private final RouterContext node;
  private final RouteExpiry expiry;
  private final Map<Integer, Advertised> byOriginator = new HashMap<>();

  private record Advertised(int ansn, Map<Integer, Long> untilNs) {}

  TopologySet(RouterContext node, RouteExpiry expiry) {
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
    Advertised old = byOriginator.get(tc.originator());
    boolean current =
        old != null && old.untilNs().values().stream().anyMatch(untilNs -> untilNs > node.nowNs());
    if (old != null && current && (short) (ansn - old.ansn()) < 0) {
      return;
    }
    Advertised now =
        old != null && old.ansn() == ansn ? old : new Advertised(ansn, new TreeMap<>());
    byOriginator.put(tc.originator(), now);
    while (in.remaining() >= 4) {
      now.untilNs()
          .put(MeshAddress.node(in.getInt(), RouterContext.BROADCAST), node.nowNs() + tc.validNs());
    }
    expiry.onChange();
  }

  /** The next hop to each node, along the fewest hops. */
  Map<Integer, Integer> routes(List<MprSelection.Candidate> neighbours) {
    Map<Integer, Integer> nextHops = new HashMap<>(Map.of(node.address(), node.address()));
    neighbours.forEach(neighbour -> nextHops.put(neighbour.address(), neighbour.address()));
    Deque<Integer> open = new ArrayDeque<>();
    for (MprSelection.Candidate neighbour : neighbours) {
      for (int remote : neighbour.twoHopNeighbours().stream().toArray()) {
        if (neighbour.willingness() != MprSelection.WILL_NEVER
            && nextHops.putIfAbsent(remote, neighbour.address()) == null) {
          open.add(remote);
        }
      }
    }
    while (!open.isEmpty()) {
      int last = open.remove();
      Advertised advertised = byOriginator.get(last);
      int next = Objects.requireNonNull(nextHops.get(last));
      if (advertised != null) {
        advertised
            .untilNs()
            .forEach(
                (remote, untilNs) -> {
                  if (expiry.dependOn(untilNs) && nextHops.putIfAbsent(remote, next) == null) {
                    open.add(remote);
                  }
                });
      }
    }
    return nextHops;
  }

  void tellLinks(BiConsumer<Integer, Integer> links) {
    byOriginator.forEach(
        (originator, advertised) ->
            advertised
                .untilNs()
                .forEach(
                    (remote, untilNs) -> {
                      if (untilNs > node.nowNs()) {
                        links.accept(originator, remote);
                      }
                    }));
  }
}
