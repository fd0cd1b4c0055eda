package io.skymesh.controller.live.lifecycle;

import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.time.Nanos;

/**
 * Halts the roles of an interrupted run at one instant of scenario time. Their periodic reports are
 * of different instants, so packets that have arrived would seem to be in flight.
 */
public final class EarlyHalt {
  /** Once time stands still, the messages between the roles get this long to arrive. */
  private static final long SETTLE_NS = TimeController.LEAD_NS + 100 * Nanos.MILLISECOND;

  private static final long TIMEOUT_NS = 3 * Nanos.SECOND;
  private static final int ROUND = 1;

  private final RoleRegistry roles;
  private final long startNs;
  private boolean polled;

  public EarlyHalt(RoleRegistry roles, TimeController time, long nowNs) {
    this.roles = roles;
    startNs = nowNs;
    if (!time.isPaused()) {
      time.pause(true, nowNs);
    }
  }

  /** Returns whether every role has sent its last counts, or has had long enough to do so. */
  public boolean advance(long nowNs) {
    if (!polled && nowNs - startNs >= SETTLE_NS) {
      polled = true;
      roles.all().forEach(role -> role.sendIfConfigured(new ControlMessage.Poll(ROUND, true)));
    }
    return nowNs - startNs >= TIMEOUT_NS
        || roles.all().allMatch(role -> role.connection() == null || role.round() >= ROUND);
  }
}
