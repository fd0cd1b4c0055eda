package io.skymesh.net.clock;

/** The controller's clock, and a timer that wakes a role. */
public interface WallClock {
  long clockNs();

  /** Schedules a wake-up, unless an earlier one is already scheduled. */
  void wakeAt(long clockNs);
}
