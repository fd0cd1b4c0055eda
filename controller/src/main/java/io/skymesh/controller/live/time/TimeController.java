package io.skymesh.controller.live.time;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.Slowdown;
import io.skymesh.scenario.Scenario;
import java.util.Optional;

/**
 * The controller's side of scenario time. A {@code nowNs} or {@code clockNs} is a reading of the
 * controller's clock, and a {@code timeNs} is scenario time.
 */
public sealed interface TimeController permits FixedTimeController, ElasticTimeController {
  /** An order takes effect this far ahead, so that it reaches every role in time. */
  long LEAD_NS = 300 * Nanos.MILLISECOND;

  static TimeController of(Scenario scenario, RoleRegistry roles) {

    return scenario.timeScale().elastic()
        ? new ElasticTimeController(roles, scenario.config())
        : new FixedTimeController(roles, scenario.timeScale().factor());
  }

  /** Returns whether the moment of time 0 has been chosen. That happens shortly before time 0. */
  boolean started();

  /** Starts the clock. After the margin comes the lead-in, and after the lead-in comes time 0. */
  void start(long nowNs, long marginNs, long leadInNs);

  /** Tells a role that time has started. The role may have joined long after the start. */
  void sendStart(Registration registration, ReportInterval reportInterval, long nowNs);

  /** Returns the scenario time at a reading of the clock, or 0 until {@link #started}. */
  long timeNs(long clockNs);

  /**
   * Returns the earliest scenario time at which an order that is sent now can take effect on all
   * roles.
   */
  long earliestEffectNs(long nowNs);

  /** Returns whether every role has been allowed to run up to the given scenario time. */
  boolean hasPassed(long timeNs, long nowNs);

  boolean isPaused();

  void pause(boolean paused, long nowNs);

  /** Returns the recent speed, in scenario seconds for each real second. */
  double speed(long nowNs);

  /** Returns how much time has been slowed so far. */
  Slowdown slowdown(long nowNs);

  /** Takes the end of a run that has been stopped. */
  default void endAt(long endNs) {}

  /** Handles a shard's reading of elastic time. */
  default void onReading(int shard, ControlMessage.TimeReading reading, long nowNs) {}

  /**
   * Does the periodic work. It is called at each of the controller's ticks while the run is going.
   */
  default void tick(long nowNs) {}

  /** Returns the current hold of elastic time, if that hold is long enough to report. */
  default Optional<Hold> hold(long nowNs) {
    return Optional.empty();
  }

  /** The role for which time is held, and how long time has stood still. */
  record Hold(String role, long lengthNs) {}
}
