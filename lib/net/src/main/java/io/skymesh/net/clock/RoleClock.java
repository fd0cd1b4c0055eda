package io.skymesh.net.clock;

import io.skymesh.core.time.StateMachine;
import java.util.function.LongConsumer;

/** Scenario time as one role sees it. It must be used on the role's event loop. */
public interface RoleClock {
  /** Returns a time that has certainly been reached. It never runs backwards. */
  long nowNs();

  /**
   * Returns the time by which to measure an arrival. If the exact time is unknown, this is the
   * latest that it can be, so lateness is never understated.
   */
  default long observedNs() {
    return nowNs();
  }

  /**
   * Runs a task with the scenario time of input that has just come from outside the run. Tasks run
   * in order, and they wait if the emulator must first be asked for the time.
   *
   * @param traffic whether the input is a real application's traffic for the mesh
   */
  default void stamp(boolean traffic, LongConsumer task) {
    task.accept(nowNs());
  }

  /** Whether an application has sent traffic while time at a fixed scale was paused. */
  default boolean sawTrafficInPause() {
    return false;
  }

  /** Arranges for the role to be run at its machine's next deadline. */
  void arm(StateMachine machine);

  /** Tells the clock that the role has stopped for good, so time must not wait for it. */
  default void halt() {}
}
