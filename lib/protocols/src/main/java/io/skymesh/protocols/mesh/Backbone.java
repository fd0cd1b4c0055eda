package io.skymesh.protocols.mesh;

import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A mesh point's links to other mesh points, and its proactive routes over those links. */
final class Backbone {
  final Radio radio;

  private final RouterContext node;
  private final Map<Integer, Long> peersUntilNs = new TreeMap<>();
  private final Map<Integer, Entry> routes = new TreeMap<>();

  private record Entry(Ccm.Route path, long untilNs) {}

  Backbone(RouterContext node, Radio radio) {
    this.node = node;
    this.radio = radio;
  }

  boolean hasPeer(int address) {
    return peersUntilNs.getOrDefault(address, Long.MIN_VALUE) > node.nowNs();
  }

  /**
   * Handles a peer's CCM, and returns the routes through that peer that are new or better. Only a
   * newer sequence number extends a route's lifetime.
   */
  List<Ccm.Route> onCcm(int from, Ccm ccm) {
    peersUntilNs.put(from, node.nowNs() + ccm.lifeNs());
    routes.values().removeIf(known -> known.untilNs() + lifeNs(ccm) * 4 <= node.nowNs());
    routes.put(from, new Entry(new Ccm.Route(from, ccm.seq(), 1), node.nowNs() + ccm.lifeNs()));
    List<Ccm.Route> updated = new ArrayList<>();
    for (Ccm.Route offered : ccm.routes()) {
      Ccm.Route path = new Ccm.Route(offered.cluster(), offered.seq(), offered.hops() + 1);
      Entry old = routes.get(path.cluster());
      boolean better =
          old == null
              || path.seq() - old.path().seq() > 0
              || (path.seq() == old.path().seq() && path.hops() < old.path().hops());
      if (better && path.cluster() != node.address() && path.hops() < 0xff) {
        routes.put(path.cluster(), new Entry(path, node.nowNs() + lifeNs(ccm)));
        updated.add(path);
      }
    }
    return updated;
  }

  /**
   * The lifetime of a route. It is longer than a link's, because updates from afar arrive unevenly.
   */
  static long lifeNs(Ccm ccm) {
    return 2 * ccm.lifeNs();
  }

  List<Integer> associated() {
    return peersUntilNs.keySet().stream().filter(this::hasPeer).limit(Ccm.MAX_ASSOCIATED).toList();
  }

  /** The routes to advertise. If they do not all fit in a CCM, these are the shortest. */
  List<Ccm.Route> routes() {
    return routes.values().stream()
        .filter(known -> known.untilNs() > node.nowNs())
        .map(Entry::path)
        .sorted(Comparator.comparingInt(Ccm.Route::hops))
        .limit(Ccm.MAX_ROUTES)
        .toList();
  }
}
