package io.skymesh.protocols.mesh;

import io.skymesh.protocols.routing.RouterContext;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A node's choice among the clusters that it hears: the strongest whose message still holds. It
 * tells nobody.
 */
final class Membership {
  private final RouterContext node;
  private final Map<Integer, Offer> offers = new TreeMap<>();

  private record Offer(Ccm ccm, double signalDbm, long untilNs) {}

  Membership(RouterContext node) {
    this.node = node;
  }

  void hear(int from, Ccm ccm) {
    offers.put(from, new Offer(ccm, node.reception().signalDbm(), node.nowNs() + ccm.lifeNs()));
  }

  /** The last message of its cluster; null if it is in none. */
  @Nullable Ccm cluster() {
    offers.values().removeIf(offer -> offer.untilNs() <= node.nowNs());
    return offers.values().stream()
        .max(Comparator.comparingDouble(Offer::signalDbm))
        .map(Offer::ccm)
        .orElse(null);
  }
}
