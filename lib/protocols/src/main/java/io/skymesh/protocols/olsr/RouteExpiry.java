package io.skymesh.protocols.olsr;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;

/**
 * Tracks when the routing table must be recomputed, which is when any tuple that it depends on has
 * changed or expired.
 */
final class RouteExpiry {
  private final RouterContext node;
  private long staleNs = Long.MIN_VALUE;

  RouteExpiry(RouterContext node) {
    this.node = node;
  }

  void onChange() {
    staleNs = Long.MIN_VALUE;
  }

  /** Returns true if the routes are stale. The caller must then recompute them. */
  boolean startRecomputing() {
    boolean stale = node.nowNs() >= staleNs;
    staleNs = stale ? Nanos.NEVER : staleNs;
    return stale;
  }

  /**
   * Whether a tuple that expires at a time is still valid. If it is, the routes become stale at
   * that time.
   */
  boolean dependOn(long untilNs) {
    boolean valid = untilNs > node.nowNs();
    staleNs = valid ? Math.min(staleNs, untilNs) : staleNs;
    return valid;
  }
}
