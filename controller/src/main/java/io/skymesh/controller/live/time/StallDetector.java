package io.skymesh.controller.live.time;

import io.skymesh.core.time.Nanos;

/**
 * Detects that the controller itself has stalled, from a long gap between its ticks. A stalled
 * controller reads no messages, so its timeouts must not blame the other roles for that time.
 */
public final class StallDetector {
  private static final long MAX_TICK_GAP_NS = 2 * Nanos.SECOND;

  private long lastTickNs = Nanos.NEVER;

  /** Measures the next gap from this moment, for a caller whose ticks begin only now. */
  public void restart(long nowNs) {
    lastTickNs = nowNs;
  }

  /** Records a tick, and returns whether the controller was not running just before it. */
  public boolean tick(long nowNs) {
    boolean stalled = lastTickNs == Nanos.NEVER || nowNs - lastTickNs > MAX_TICK_GAP_NS;
    lastTickNs = nowNs;
    return stalled;
  }
}
