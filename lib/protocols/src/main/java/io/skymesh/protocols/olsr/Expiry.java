package io.skymesh.protocols.olsr;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;

/** Knows whether anything that routes depend on has changed or run out since they were computed. */
final class Expiry {
  private final RouterContext node;
  private long staleNs = Long.MIN_VALUE;

  Expiry(RouterContext node) {
    this.node = node;
  }

  void onChange() {
    staleNs = Long.MIN_VALUE;
  }

  /** Says whether to compute anew, which the caller then must. */
  boolean takeStale() {
    boolean stale = node.nowNs() >= staleNs;
    staleNs = stale ? Nanos.NEVER : staleNs;
    return stale;
  }

  /** Whether something that lasts until a time holds now. If so, the routes go stale with it. */
  boolean holds(long untilNs) {
    boolean holds = untilNs > node.nowNs();
    staleNs = holds ? Math.min(staleNs, untilNs) : staleNs;
    return holds;
  }
}
