package io.skymesh.controller.live.lifecycle;

import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.SilentInterval;

/** Fails a run that has waited for one of its roles for too long. */
public final class Timeouts {
  /**
   * A role that holds elastic time gets this much more than the silence timeout. If the role is
   * silent too, the run then fails with that more precise cause.
   */
  private static final long HOLD_GRACE_NS = 15 * Nanos.SECOND;

  private final Deployment deployment;
  private final RoleRegistry roles;
  private final TimeController time;
  private final SilenceDetector silences;

  public Timeouts(
      Deployment deployment, RoleRegistry roles, TimeController time, SilenceDetector silences) {
    this.deployment = deployment;
    this.roles = roles;
    this.time = time;
    this.silences = silences;
  }

  public void checkSilences(long nowNs) {
    if (time.started() && silences.longestNs(nowNs) > deployment.silenceTimeoutNs()) {
      throw tooLong(SilentInterval.describe(silences.current(), "was", "were"));
    }
  }

  public void checkHold(long nowNs) {
    TimeController.Hold hold = time.hold(nowNs).orElse(null);
    if (hold != null && hold.lengthNs() > deployment.silenceTimeoutNs() + HOLD_GRACE_NS) {
      throw tooLong("time was held for " + hold.role());
    }
  }

  /** Returns whether every role is connected, and none is silent. */
  public boolean checkConnections(long nowNs) {
    Registration disconnected = roles.longestDisconnected().orElse(null);
    if (disconnected != null
        && nowNs - disconnected.goneSinceNs() > deployment.reconnectTimeoutNs()) {
      throw new RunFailedException(roles.name(disconnected) + " went away");
    }
    return disconnected == null && silences.registrations().isEmpty();
  }

  private RunFailedException tooLong(String what) {
    return new RunFailedException(
        what + " for over " + Text.seconds(deployment.silenceTimeoutNs()));
  }
}
