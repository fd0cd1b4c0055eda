package io.skymesh.controller.live.lifecycle;

import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.time.Nanos;

/** When a real-time run ends. That moves forward once, if the run goes on until it is stopped. */
public final class RunEnd {
  /**
   * Packets that are on the air get about this long, so that the event files know which of them
   * arrive.
   */
  private static final long NOTICE_NS = 700 * Nanos.MILLISECOND;

  private final RunConfig config;
  private final RoleRegistry roles;
  private final TimeController time;
  private long endNs;

  public RunEnd(RunConfig config, RoleRegistry roles, TimeController time) {
    this.config = config;
    this.roles = roles;
    this.time = time;
    endNs = config.durationNs();
  }

  public long timeNs() {
    return endNs;
  }

  /** Tells the roles to end soon. A run that is paused goes on, or it would never get there. */
  public void stop(long nowNs) {
    if (!config.untilStopped()) {
      throw new BadInputException(
          "this run ends by itself after "
              + Text.seconds(endNs)
              + "; only a run with 'duration: until-stopped' can be stopped with a whole report");
    }
    if (time.isPaused()) {
      time.pause(false, nowNs);
    }
    long atNs =
        Math.ceilDiv(Math.max(time.earliestEffectNs(nowNs), 0) + NOTICE_NS, Nanos.MILLISECOND)
            * Nanos.MILLISECOND;
    // A span that ended with the run could not be told from the run's own.
    while (config.snapshotsNs().contains(atNs)) {
      atNs += Nanos.MILLISECOND;
    }
    if (atNs < endNs) {
      endNs = atNs;
      time.endAt(endNs);
      roles.all().forEach(role -> role.sendIfConfigured(new ControlMessage.End(endNs)));
    }
  }
}
