package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routes, and the rules by which they change (6.1, 6.2, 6.11). They age when they are looked
 * at.
 */
final class RouteTable {
  private final RouterContext node;
  private final Parameters parameters;
  private final Map<Integer, Route> routes = new TreeMap<>();

  RouteTable(RouterContext node, Parameters parameters) {
    this.node = node;
    this.parameters = parameters;
  }

  /** The entry, valid or not. */
  @Nullable Route entry(int destination) {
    Route route = routes.get(destination);
    if (route != null && route.isValid() && route.untilNs <= node.nowNs()) {
      invalidate(route, Variant.Trouble.EXPIRY, route.untilNs);
    }
    if (route != null && route.untilNs <= node.nowNs()) {
      routes.remove(destination);
      return null;
    }
    return route;
  }

  @Nullable Route valid(int destination) {
    Route route = entry(destination);
    return route != null && route.isValid() ? route : null;
  }

  List<Route> validThrough(int neighbour) {
    return List.copyOf(routes.keySet()).stream()
        .flatMap(destination -> Stream.ofNullable(valid(destination)))
        .filter(route -> route.next == neighbour)
        .toList();
  }

  /**
   * Takes a route that is fresher, or as fresh and no longer. Gives it, or null if the table's is
   * better.
   */
  @Nullable Route offer(int destination, int seq, int hops, int next, long lifeNs) {
    Route route = entry(destination);
    if (route != null
        && route.seqKnown
        && (seq - route.seq < 0 || (seq == route.seq && route.isValid() && hops > route.hops))) {
      return null;
    }
    boolean same =
        route != null
            && route.seqKnown
            && route.isValid()
            && seq == route.seq
            && hops == route.hops;
    route = set(destination, hops, route != null && same ? route.next : next, lifeNs);
    route.seq = seq;
    route.seqKnown = true;
    return route;
  }

  /** Notes that a neighbour has been heard. That alone says nothing of its sequence number. */
  Route neighbour(int address, long lifeNs) {
    boolean wasValid = valid(address) != null;
    Route route = set(address, 1, address, lifeNs);
    route.seqKnown &= wasValid;
    return route;
  }

  /** Keeps a valid route alive, as it carries data. */
  void use(int destination) {
    Route route = valid(destination);
    if (route != null) {
      route.keepUntil(node.nowNs() + parameters.activeRouteNs());
    }
  }

  /** The new number keeps a node upstream from offering this very route back. */
  void invalidate(Route route, Variant.Trouble trouble, long timeNs) {
    route.seq += route.seqKnown ? 1 : 0;
    route.trouble = trouble;
    route.untilNs = timeNs + parameters.deletePeriodNs();
  }

  private Route set(int destination, int hops, int next, long lifeNs) {
    Route route = routes.computeIfAbsent(destination, Route::new);
    if (!route.isValid()) {
      route.untilNs = node.nowNs();
      route.precursors.clear();
    }
    route.trouble = null;
    route.hops = hops;
    route.next = next;
    route.keepUntil(node.nowNs() + lifeNs);
    return route;
  }

  void tellLinks(BiConsumer<Integer, Integer> links) {
    routes.values().stream()
        .filter(route -> route.isValid() && route.untilNs > node.nowNs())
        .forEach(
            route ->
                links.accept(route.hops == 1 ? node.address() : route.next, route.destination));
  }
}
