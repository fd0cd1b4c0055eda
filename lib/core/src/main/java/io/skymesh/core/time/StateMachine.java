package io.skymesh.core.time;

/** A state machine that has no clock of its own and is owned by one thread. */
public interface StateMachine {
  /** When {@link #advance} next has work, or {@link Nanos#NEVER}. */
  long nextDeadlineNs();

  /**
   * Like {@link #nextDeadlineNs}, but the result may ignore work that delays no frame if it is
   * late.
   */
  default long nextUrgentNs() {
    return nextDeadlineNs();
  }

  /**
   * The machine cannot pass this time until the controller sends more positions. The result is
   * {@link Nanos#NEVER} if the machine needs no more.
   */
  default long positionsUntilNs() {
    return Nanos.NEVER;
  }

  /**
   * Does work that is due at or before the given time. One call does a bounded amount, so the next
   * deadline may still be in the past afterwards.
   */
  void advance(long nowNs);
}
