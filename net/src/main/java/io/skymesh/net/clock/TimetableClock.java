package io.skymesh.net.clock;

import io.skymesh.core.time.Machine;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.Timetable;
import java.util.function.LongConsumer;

/** Scenario time at a fixed scale. */
public final class TimetableClock implements RoleClock {
  private final WallClock wall;
  private Timetable timetable;
  private long lastNs = Long.MIN_VALUE;
  private boolean trafficInPause;

  public TimetableClock(WallClock wall, Timetable timetable) {
    this.wall = wall;
    this.timetable = timetable;
  }

  public void retime(Timetable changed) {
    timetable = changed;
  }

  @Override
  public long nowNs() {
    // News of a pause that comes late must not turn time back.
    lastNs = Math.max(lastNs, timetable.timeNs(wall.clockNs()));
    return lastNs;
  }

  @Override
  public void stamp(boolean traffic, LongConsumer task) {
    long clockNs = wall.clockNs();
    trafficInPause |=
        traffic && timetable.timeNs(clockNs + Nanos.MILLISECOND) == timetable.timeNs(clockNs);
    task.accept(nowNs());
  }

  @Override
  public boolean sawTrafficInPause() {
    return trafficInPause;
  }

  @Override
  public void arm(Machine machine) {
    long dueNs = machine.nextDeadlineNs();
    if (dueNs != Nanos.NEVER) {
      wall.wakeAt(timetable.clockNs(dueNs));
    }
  }
}
