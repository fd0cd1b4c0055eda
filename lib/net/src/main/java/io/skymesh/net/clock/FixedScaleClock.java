package io.skymesh.net.clock;

import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.StateMachine;
import io.skymesh.core.time.TimeMapping;
import java.util.function.LongConsumer;

/** Scenario time at a fixed scale. */
public final class FixedScaleClock implements RoleClock {
  private final WallClock wall;
  private TimeMapping timeMapping;
  private long lastNs = Long.MIN_VALUE;
  private boolean trafficInPause;

  public FixedScaleClock(WallClock wall, TimeMapping timeMapping) {
    this.wall = wall;
    this.timeMapping = timeMapping;
  }

  public void retime(TimeMapping changed) {
    timeMapping = changed;
  }

  @Override
  public long nowNs() {
    // Time must not run backwards when the message about a pause arrives late.
    lastNs = Math.max(lastNs, timeMapping.timeNs(wall.clockNs()));
    return lastNs;
  }

  @Override
  public void stamp(boolean traffic, LongConsumer task) {
    long clockNs = wall.clockNs();
    trafficInPause |=
        traffic && timeMapping.timeNs(clockNs + Nanos.MILLISECOND) == timeMapping.timeNs(clockNs);
    task.accept(nowNs());
  }

  @Override
  public boolean sawTrafficInPause() {
    return trafficInPause;
  }

  @Override
  public void arm(StateMachine machine) {
    long dueNs = machine.nextDeadlineNs();
    if (dueNs != Nanos.NEVER) {
      wall.wakeAt(timeMapping.clockNs(dueNs));
    }
  }
}
