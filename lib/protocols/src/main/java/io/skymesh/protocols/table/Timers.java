package io.skymesh.protocols.table;

import io.skymesh.protocols.routing.RouterContext;

/** Timers with jitter, which keeps neighbours from sending in step. */
public final class Timers {
  private Timers() {}

  /** A random delay between 0 and the given time. */
  public static long jitterNs(RouterContext node, long maxNs) {
    return (long) (node.random().nextDouble() * maxNs);
  }

  /**
   * Runs a task periodically. The first run comes after a random delay of up to the jitter, and
   * each interval is shortened by such a delay.
   */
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
