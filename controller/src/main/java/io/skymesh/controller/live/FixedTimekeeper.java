package io.skymesh.controller.live;

import io.skymesh.controller.report.Slowing;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportPace;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.Timetable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Owns the timetable of a run with a fixed scale. */
final class FixedTimekeeper implements Timekeeper {
  private static final long MEMORY_NS = 10 * Nanos.SECOND;

  private final Roster roster;
  private final double scale;
  private @Nullable Timetable table;

  FixedTimekeeper(Roster roster, double scale) {
    this.roster = roster;
    this.scale = scale;
  }

  @Override
  public boolean started() {
    return table != null;
  }

  @Override
  public void start(long nowNs, long marginNs, long leadInNs) {
    table = new Timetable(nowNs + marginNs + (long) (leadInNs * scale), scale, List.of());
  }

  @Override
  public void tellStart(Roster.Seat seat, ReportPace pace, long nowNs) {
    seat.send(new ControlMessage.Start(table(), 0, pace));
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
    roster.all().forEach(seat -> seat.tell(news));
  }

  @Override
  public double speed(long nowNs) {
    return isPaused() ? 0 : 1 / scale;
  }

  @Override
  public Slowing slowing(long nowNs) {
    return Slowing.fixed(scale);
  }

  private Timetable table() {
    return Objects.requireNonNull(table, "time has started");
  }
}
