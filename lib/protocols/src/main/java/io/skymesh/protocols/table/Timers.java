package io.skymesh.protocols.table;

import io.skymesh.protocols.routing.RouterContext;

/** Timers with jitter, which keeps neighbours from sending in step. */
public final class Timers {
  private Timers() {}

  /** A draw from 0 to the given time. */
  public static long jitterNs(RouterContext node, long mostNs) {
    return (long) (node.random().nextDouble() * mostNs);
  }

  /** Runs a task within the jitter, and then again each time after the interval less the jitter. */
  public static void repeat(RouterContext node, long intervalNs, long jitterNs, Runnable task) {
    repeatAfter(node, jitterNs(node, jitterNs), intervalNs, jitterNs, task);
  }

  private static void repeatAfter(
      RouterContext node, long delayNs, long intervalNs, long jitterNs, Runnable task) {
    node.schedule(
        delayNs,
        () -> {
          task.run();
          repeatAfter(node, intervalNs - jitterNs(node, jitterNs), intervalNs, jitterNs, task);
        });
  }
}
