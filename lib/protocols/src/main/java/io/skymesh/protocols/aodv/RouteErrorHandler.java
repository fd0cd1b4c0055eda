package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;

/** Invalidates broken routes, and sends route errors to their precursors (section 6.11). */
final class RouteErrorHandler {
  private final AodvContext context;
  private final RouterContext node;
  private final RouteTable table;
  private final RateLimit limit = new RateLimit();

  RouteErrorHandler(AodvContext context) {
    this.context = context;
    node = context.node;
    table = context.table;
  }

  void onLinkFailure(int neighbour) {
    List<Route> lost = table.validThrough(neighbour);
    lost.forEach(
        route -> {
          table.invalidate(route, AodvHooks.RouteFailure.LINK_FAILURE, node.nowNs());
          route.precursors.remove(neighbour);
        });
    notifyPrecursors(lost);
  }

  void onError(int from, Message.RouteError error) {
    List<Route> lost = new ArrayList<>();
    error
        .destinations()
        .forEach(
            (destination, seq) -> {
              Route route = table.valid(destination);
              if (route != null && route.next == from) {
                table.invalidate(route, AodvHooks.RouteFailure.ROUTE_ERROR, node.nowNs());
                route.seq = seq - route.seq > 0 ? seq : route.seq;
                route.precursors.remove(from);
                lost.add(route);
              }
            });
    notifyPrecursors(lost);
  }

  /** Answers a neighbour that has sent a packet for which this node has no route. */
  void onUnroutable(int from, int destination) {
    Route old = table.entry(destination);
    if (old != null) {
      old.extendUntil(node.nowNs() + context.options.deletePeriodNs());
    }
    send(
        context.isInRebootWait() ? RouterContext.BROADCAST : from,
        new LinkedHashMap<>(Map.of(destination, old == null ? 0 : old.seq)));
  }

  private void notifyPrecursors(List<Route> lost) {
    List<Route> used = lost.stream().filter(route -> !route.precursors.isEmpty()).toList();
    for (int first = 0; first < used.size(); first += Message.RouteError.MAX_DESTINATIONS) {
      SequencedMap<Integer, Integer> destinations = new LinkedHashMap<>();
      Set<Integer> precursors = new HashSet<>();
      for (Route route :
          used.subList(first, Math.min(first + Message.RouteError.MAX_DESTINATIONS, used.size()))) {
        destinations.put(route.destination, route.seq);
        precursors.addAll(route.precursors);
      }
      send(
          precursors.size() == 1 ? precursors.iterator().next() : RouterContext.BROADCAST,
          destinations);
    }
  }

  private void send(int to, SequencedMap<Integer, Integer> destinations) {
    if (limit.acquire(node.nowNs()) == 0) {
      context.send(to, 1, new Message.RouteError(destinations));
    }
  }
}
