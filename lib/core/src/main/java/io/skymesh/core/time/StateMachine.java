package io.skymesh.core.time;

/** A state machine that has no clock of its own and is owned by one thread. */
public interface StateMachine {
  /** When {@link #advance} next has work, or {@link Nanos#NEVER}. */
  long nextDeadlineNs();

  /** Like {@link #nextDeadlineNs}, but it may leave out work whose lateness delays no frame. */
  default long nextUrgentNs() {
    return nextDeadlineNs();
  }

  /** It cannot go past this time until the controller sends more; else {@link Nanos#NEVER}. */
  default long briefedUntilNs() {
    return Nanos.NEVER;
  }

  /**
   * Does work that is due at or before the given time. One call does a bounded amount, so the next
   * deadline may still be in the past afterwards.
   */
  void advance(long nowNs);
}
