package io.skymesh.protocols.aodv;

import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One entry of the routing table. */
final class Route {
  final int destination;
  final Set<Integer> precursors = new TreeSet<>();
  int seq;
  boolean seqKnown;
  int hops;
  int next;

  /** When a valid route expires, and when an invalid one is deleted. */
  long untilNs;

  /** Why the route is invalid, or null while it is valid. */
  AodvHooks.@Nullable RouteFailure failure = AodvHooks.RouteFailure.NO_ROUTE;

  Route(int destination) {
    this.destination = destination;
  }

  boolean isValid() {
    return failure == null;
  }

  void extendUntil(long timeNs) {
    untilNs = Math.max(untilNs, timeNs);
  }
}
