package io.skymesh.protocols.mesh;

import io.skymesh.protocols.routing.RouterContext;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses an ordinary node's cluster: the one whose unexpired CCM had the strongest signal. Joining
 * a cluster takes no message.
 */
final class ClusterMembership {
  private final RouterContext node;
  private final Map<Integer, Offer> offers = new TreeMap<>();

  private record Offer(Ccm ccm, double signalDbm, long untilNs) {}

  ClusterMembership(RouterContext node) {
    this.node = node;
  }

  void onCcm(int from, Ccm ccm) {
    offers.put(from, new Offer(ccm, node.reception().signalDbm(), node.nowNs() + ccm.lifeNs()));
  }

  /** The latest CCM of this node's cluster, or null if the node is in no cluster. */
  @Nullable Ccm cluster() {
    offers.values().removeIf(offer -> offer.untilNs() <= node.nowNs());
    return offers.values().stream()
        .max(Comparator.comparingDouble(Offer::signalDbm))
        .map(Offer::ccm)
        .orElse(null);
  }
}
