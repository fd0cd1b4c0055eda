package io.skymesh.protocols.aodv;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;

/** The parameters of the RFC's section 10, of which most follow from a few. */
record Parameters(
    long helloNs, long activeRouteNs, long nodeTraversalNs, int diameter, int retries) {
  static final int ALLOWED_HELLO_LOSS = 2;
  static final int TTL_INCREMENT = 2;
  static final int TTL_THRESHOLD = 7;

  static Parameters of(RouterContext node) {
    return new Parameters(
        node.setting("hello"),
        node.setting("activeRoute"),
        node.setting("nodeTraversal"),
        (int) node.setting("diameter"),
        (int) node.setting("retries"));
  }

  long helloLifeNs() {
    return ALLOWED_HELLO_LOSS * helloNs;
  }

  long netTraversalNs() {
    return 2 * nodeTraversalNs * diameter;
  }

  long ringTraversalNs(int ttl) {
    return 2 * nodeTraversalNs * (ttl + 2);
  }

  long deletePeriodNs() {
    return 5 * Math.max(activeRouteNs, helloNs);
  }

  long blacklistNs() {
    return Math.max(retries, 1) * netTraversalNs();
  }

  long nextHopWaitNs() {
    return nodeTraversalNs + 10 * Nanos.MILLISECOND;
  }
}
