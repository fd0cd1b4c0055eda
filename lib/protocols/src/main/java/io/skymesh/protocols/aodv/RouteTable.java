package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routing table, and the rules by which it changes (sections 6.1, 6.2 and 6.11). A route needs
 * no timer, because its expiry is checked whenever it is looked up.
 */
final class RouteTable {
  private final RouterContext node;
  private final AodvOptions options;
  private final Map<Integer, Route> routes = new TreeMap<>();

  RouteTable(RouterContext node, AodvOptions options) {
    this.node = node;
    this.options = options;
  }

  /** The entry for a destination, whether or not it is valid. Null if there is none. */
  @Nullable Route entry(int destination) {
    Route route = routes.get(destination);
    if (route != null && route.isValid() && route.untilNs <= node.nowNs()) {
      invalidate(route, AodvHooks.RouteFailure.EXPIRY, route.untilNs);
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
   * Accepts a route that is fresher than the table's, or equally fresh and not longer. Returns the
   * entry, or null if the table's route is better.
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

  /**
   * Adds a route to a neighbour that has been heard. Hearing it does not reveal its sequence
   * number.
   */
  Route neighbour(int address, long lifeNs) {
    boolean wasValid = valid(address) != null;
    Route route = set(address, 1, address, lifeNs);
    route.seqKnown &= wasValid;
    return route;
  }

  /** Extends the lifetime of a valid route, because the route carries data. */
  void refresh(int destination) {
    Route route = valid(destination);
    if (route != null) {
      route.extendUntil(node.nowNs() + options.activeRouteNs());
    }
  }

  /**
   * Marks a route as invalid. Its sequence number goes up, so that a node upstream cannot offer the
   * same route back.
   */
  void invalidate(Route route, AodvHooks.RouteFailure failure, long timeNs) {
    route.seq += route.seqKnown ? 1 : 0;
    route.failure = failure;
    route.untilNs = timeNs + options.deletePeriodNs();
  }

  private Route set(int destination, int hops, int next, long lifeNs) {
    Route route = routes.computeIfAbsent(destination, Route::new);
    if (!route.isValid()) {
      route.untilNs = node.nowNs();
      route.precursors.clear();
    }
    route.failure = null;
    route.hops = hops;
    route.next = next;
    route.extendUntil(node.nowNs() + lifeNs);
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
