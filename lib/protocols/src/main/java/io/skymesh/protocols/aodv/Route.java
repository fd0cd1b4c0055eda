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

  /** Why it is invalid; null while it is valid. */
  Variant.@Nullable Trouble trouble = Variant.Trouble.NO_ROUTE;

  Route(int destination) {
    this.destination = destination;
  }

  boolean isValid() {
    return trouble == null;
  }

  void keepUntil(long timeNs) {
    untilNs = Math.max(untilNs, timeNs);
  }
}
