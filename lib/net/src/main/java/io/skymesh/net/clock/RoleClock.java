package io.skymesh.net.clock;

import io.skymesh.core.time.StateMachine;
import java.util.function.LongConsumer;

/** Scenario time as one role has it. It is used on the role's event loop. */
public interface RoleClock {
  /** A time that has come. It never runs backwards. */
  long nowNs();

  /**
   * The time by which to measure an arrival. Where the present is not known, this is its latest.
   */
  default long observedNs() {
    return nowNs();
  }

  /**
   * Hands a task the time of something that has just come from outside the run. Tasks run in order,
   * and wait if the time has to be asked for.
   *
   * @param traffic whether it is a real application's traffic for the mesh
   */
  default void stamp(boolean traffic, LongConsumer task) {
    task.accept(nowNs());
  }

  /** Whether an application has sent traffic while time at a fixed scale was paused. */
  default boolean sawTrafficInPause() {
    return false;
  }

  /** Sees to it that the role gets a turn at its machine's next deadline. */
  void arm(StateMachine machine);

  /** The role takes no more turns. */
  default void halt() {}
}
