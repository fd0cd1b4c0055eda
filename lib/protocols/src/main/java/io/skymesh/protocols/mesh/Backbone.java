package io.skymesh.protocols.mesh;

import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A mesh point's links to others, and its routes over them, which it keeps up whether or not there
 * is traffic.
 */
final class Backbone {
  final Radio radio;

  private final RouterContext node;
  private final Map<Integer, Long> peersUntilNs = new TreeMap<>();
  private final Map<Integer, Known> routes = new TreeMap<>();

  private record Known(Ccm.Path path, long untilNs) {}

  Backbone(RouterContext node, Radio radio) {
    this.node = node;
    this.radio = radio;
  }

  boolean hasPeer(int address) {
    return peersUntilNs.getOrDefault(address, Long.MIN_VALUE) > node.nowNs();
  }

  /**
   * Takes a peer's message, and gives the routes through it that are news. Only a newer number
   * keeps a route alive.
   */
  List<Ccm.Path> hear(int from, Ccm ccm) {
    peersUntilNs.put(from, node.nowNs() + ccm.lifeNs());
    routes.values().removeIf(known -> known.untilNs() + lifeNs(ccm) * 4 <= node.nowNs());
    routes.put(from, new Known(new Ccm.Path(from, ccm.seq(), 1), node.nowNs() + ccm.lifeNs()));
    List<Ccm.Path> news = new ArrayList<>();
    for (Ccm.Path offered : ccm.routes()) {
      Ccm.Path path = new Ccm.Path(offered.cluster(), offered.seq(), offered.hops() + 1);
      Known old = routes.get(path.cluster());
      boolean better =
          old == null
              || path.seq() - old.path().seq() > 0
              || (path.seq() == old.path().seq() && path.hops() < old.path().hops());
      if (better && path.cluster() != node.address() && path.hops() < 0xff) {
        routes.put(path.cluster(), new Known(path, node.nowNs() + lifeNs(ccm)));
        news.add(path);
      }
    }
    return news;
  }

  /** Longer than a link's, as news from afar comes unevenly. */
  static long lifeNs(Ccm ccm) {
    return 2 * ccm.lifeNs();
  }

  List<Integer> associated() {
    return peersUntilNs.keySet().stream().filter(this::hasPeer).limit(Ccm.MAX_ASSOCIATED).toList();
  }

  /** The nearest, if there are more than a message holds. */
  List<Ccm.Path> routes() {
    return routes.values().stream()
        .filter(known -> known.untilNs() > node.nowNs())
        .map(Known::path)
        .sorted(Comparator.comparingInt(Ccm.Path::hops))
        .limit(Ccm.MAX_ROUTES)
        .toList();
  }
}
