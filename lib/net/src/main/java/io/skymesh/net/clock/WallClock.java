package io.skymesh.net.clock;

/** The controller's clock, and an alarm that gives a role a turn. */
public interface WallClock {
  long clockNs();

  /** Sets the alarm, unless it is set for an earlier moment. */
  void wakeAt(long clockNs);
}
