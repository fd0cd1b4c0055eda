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

/** Owns the timetable of a run with a fixed scale. */
final class FixedTimeController implements TimeController {
  private static final long MEMORY_NS = 10 * Nanos.SECOND;

  private final RoleRegistry roles;
  private final double scale;
  private @Nullable TimeMapping table;

  FixedTimeController(RoleRegistry roles, double scale) {
    this.roles = roles;
    this.scale = scale;
  }

  @Override
  public boolean started() {
    return table != null;
  }

  @Override
  public void start(long nowNs, long marginNs, long leadInNs) {
    table = new TimeMapping(nowNs + marginNs + (long) (leadInNs * scale), scale, List.of());
  }

  @Override
  public void tellStart(Registration registration, ReportInterval pace, long nowNs) {
    registration.send(new ControlMessage.Start(table(), 0, pace));
  }

  @Override
  public long timeNs(long clockNs) {
    return table == null ? 0 : table.timeNs(clockNs);
  }

  @Override
  public long soonNs(long nowNs) {
    return Math.max(timeNs(nowNs + LEAD_NS) + 1, 0);
  }

  @Override
  public boolean hasPassed(long timeNs, long nowNs) {
    return timeNs(nowNs) >= timeNs;
  }

  @Override
  public boolean isPaused() {
    return table != null && table.isPaused();
  }

  @Override
  public void pause(boolean paused, long nowNs) {
    table =
        paused
            ? table().paused(nowNs + LEAD_NS, nowNs - MEMORY_NS)
            : table().resumed(nowNs + LEAD_NS);
    ControlMessage news = new ControlMessage.Retime(table);
    roles.all().forEach(registration -> registration.sendIfConfigured(news));
  }

  @Override
  public double speed(long nowNs) {
    return isPaused() ? 0 : 1 / scale;
  }

  @Override
  public Slowdown slowing(long nowNs) {
    return Slowdown.fixed(scale);
  }

  private TimeMapping table() {
    return Objects.requireNonNull(table, "time has started");
  }
}
