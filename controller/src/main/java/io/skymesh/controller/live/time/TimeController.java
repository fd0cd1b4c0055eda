package io.skymesh.controller.live.time;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.Slowdown;
import io.skymesh.scenario.Scenario;
import java.util.Optional;

/** The controller's side of scenario time. Times handed in are the controller's clock. */
public sealed interface TimeController permits FixedTimeController, ElasticTimeController {
  /** Time for an order to reach every role. */
  long LEAD_NS = 300 * Nanos.MILLISECOND;

  static TimeController of(Scenario scenario, RoleRegistry roles) {
    long durationNs = scenario.config().durationNs();
    return scenario.timeScale().elastic()
        ? new ElasticTimeController(roles, durationNs)
        : new FixedTimeController(roles, scenario.timeScale().factor());
  }

  /** Whether time 0 has been set, which is done a little before it comes. */
  boolean started();

  /** Has the lead-in begin after a margin. */
  void start(long nowNs, long marginNs, long leadInNs);

  /** Tells a role, which may have come late, that time runs. */
  void sendStart(Registration registration, ReportInterval reportInterval, long nowNs);

  /** The scenario time at a moment, which is 0 until {@link #started}. */
  long timeNs(long clockNs);

  /** The first scenario time that no role will have reached when an order given now gets there. */
  long earliestEffectNs(long nowNs);

  /** Whether every role has been given all the time up to a scenario time. */
  boolean hasPassed(long timeNs, long nowNs);

  boolean isPaused();

  void pause(boolean paused, long nowNs);

  /** Scenario seconds for each real one, of late. */
  double speed(long nowNs);

  /** How time was slowed up to now. */
  Slowdown slowdown(long nowNs);

  /** Takes a shard's reading of elastic time. */
  default void onReading(int shard, ControlMessage.TimeReading reading, long nowNs) {}

  /** Does what the passing of time asks for. */
  default void tick(long nowNs) {}

  /** For whom the clock is held, if it has been for a while. */
  default Optional<Hold> hold(long nowNs) {
    return Optional.empty();
  }

  /** The clock has stood for so long because of a role. */
  record Hold(String role, long lengthNs) {}
}
