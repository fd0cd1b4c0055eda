package io.skymesh.core.time;

/** A state machine that has no clock of its own and is owned by one thread. */
public interface Machine {
  /** When {@link #advance} next has work, or {@link Nanos#NEVER}. */
  long nextDeadlineNs();

  /**
   * Does work that is due at or before the given time. One call does a bounded amount, so the next
   * deadline may still be in the past afterwards.
   */
  void advance(long nowNs);
}
