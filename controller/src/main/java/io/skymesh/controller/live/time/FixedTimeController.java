package io.skymesh.controller.live.time;

import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportInterval;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.TimeMapping;
import io.skymesh.report.stats.Slowdown;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The controller's side of time at a fixed scale. It owns the {@link TimeMapping} from which every
 * role computes scenario time.
 */
final class FixedTimeController implements TimeController {
  private static final long HISTORY_NS = 10 * Nanos.SECOND;

  private final RoleRegistry roles;
  private final double scale;
  private @Nullable TimeMapping mapping;

  FixedTimeController(RoleRegistry roles, double scale) {
    this.roles = roles;
    this.scale = scale;
  }

  @Override
  public boolean started() {
    return mapping != null;
  }

  @Override
  public void start(long nowNs, long marginNs, long leadInNs) {
    mapping = new TimeMapping(nowNs + marginNs + (long) (leadInNs * scale), scale, List.of());
  }

  @Override
  public void sendStart(Registration registration, ReportInterval reportInterval, long nowNs) {
    registration.send(new ControlMessage.Start(mapping(), 0, reportInterval));
  }

  @Override
  public long timeNs(long clockNs) {
    return mapping == null ? 0 : mapping.timeNs(clockNs);
  }

  @Override
  public long earliestEffectNs(long nowNs) {
    return Math.max(timeNs(nowNs + LEAD_NS) + 1, 0);
  }

  @Override
  public boolean hasPassed(long timeNs, long nowNs) {
    return timeNs(nowNs) >= timeNs;
  }

  @Override
  public boolean isPaused() {
    return mapping != null && mapping.isPaused();
  }

  @Override
  public void pause(boolean paused, long nowNs) {
    mapping =
        paused
            ? mapping().paused(nowNs + LEAD_NS, nowNs - HISTORY_NS)
            : mapping().resumed(nowNs + LEAD_NS);
    ControlMessage update = new ControlMessage.Retime(mapping);
    roles.all().forEach(registration -> registration.sendIfConfigured(update));
  }

  @Override
  public double speed(long nowNs) {
    return isPaused() ? 0 : 1 / scale;
  }

  @Override
  public Slowdown slowdown(long nowNs) {
    return Slowdown.fixed(scale);
  }

  private TimeMapping mapping() {
    return Objects.requireNonNull(mapping, "time has started");
  }
}
