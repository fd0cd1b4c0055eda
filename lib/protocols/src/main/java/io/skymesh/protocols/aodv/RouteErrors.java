package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;

/** Takes routes away, and tells those who use them (6.11). */
final class RouteErrors {
  private final Speaker speaker;
  private final RouterContext node;
  private final RouteTable table;
  private final RateLimit limit = new RateLimit();

  RouteErrors(Speaker speaker) {
    this.speaker = speaker;
    node = speaker.node;
    table = speaker.table;
  }

  void onLinkFailure(int neighbour) {
    List<Route> lost = table.validThrough(neighbour);
    lost.forEach(
        route -> {
          table.invalidate(route, Variant.Trouble.LINK_FAILURE, node.nowNs());
          route.precursors.remove(neighbour);
        });
    announce(lost);
  }

  void onError(int from, Message.Unreachable error) {
    List<Route> lost = new ArrayList<>();
    error
        .destinations()
        .forEach(
            (destination, seq) -> {
              Route route = table.valid(destination);
              if (route != null && route.next == from) {
                table.invalidate(route, Variant.Trouble.ROUTE_ERROR, node.nowNs());
                route.seq = seq - route.seq > 0 ? seq : route.seq;
                route.precursors.remove(from);
                lost.add(route);
              }
            });
    announce(lost);
  }

  /** A neighbour has sent a packet for which there is no route here. */
  void onUnroutable(int from, int destination) {
    Route old = table.entry(destination);
    if (old != null) {
      old.keepUntil(node.nowNs() + speaker.parameters.deletePeriodNs());
    }
    send(
        speaker.isSilent() ? RouterContext.BROADCAST : from,
        new LinkedHashMap<>(Map.of(destination, old == null ? 0 : old.seq)));
  }

  private void announce(List<Route> lost) {
    List<Route> used = lost.stream().filter(route -> !route.precursors.isEmpty()).toList();
    for (int first = 0; first < used.size(); first += Message.Unreachable.MAX) {
      SequencedMap<Integer, Integer> destinations = new LinkedHashMap<>();
      Set<Integer> users = new HashSet<>();
      for (Route route :
          used.subList(first, Math.min(first + Message.Unreachable.MAX, used.size()))) {
        destinations.put(route.destination, route.seq);
        users.addAll(route.precursors);
      }
      send(users.size() == 1 ? users.iterator().next() : RouterContext.BROADCAST, destinations);
    }
  }

  private void send(int to, SequencedMap<Integer, Integer> destinations) {
    if (limit.take(node.nowNs()) == 0) {
      speaker.send(to, 1, new Message.Unreachable(destinations));
    }
  }
}
