package io.skymesh.net.clock;

/** Scenario time that runs at real speed up to a limit, and holds there until the limit moves. */
final class ElasticTime {
  private final long durationNs;
  private long timeNs;
  private long clockNs;
  private long limitNs;
  private boolean limitIsPause;
  private long heldNs;

  ElasticTime(long timeNs, long clockNs, long durationNs) {
    this.timeNs = timeNs;
    this.clockNs = clockNs;
    this.durationNs = durationNs;
    limitNs = timeNs;
  }

  long timeNs() {
    return timeNs;
  }

  /** The wall clock at the last {@link #advance}. */
  long clockNs() {
    return clockNs;
  }

  /** Returns the time at which the clock will hold, which is never before {@link #timeNs}. */
  long limitNs() {
    return Math.max(limitNs, timeNs);
  }

  /** Returns the real time that holds have cost between time 0 and the end, not counting pauses. */
  long heldNs() {
    return heldNs;
  }

  boolean isHeld() {
    return timeNs >= limitNs && !limitIsPause;
  }

  /**
   * Advances to a reading of the wall clock. Returns how much of that step the time stood still, in
   * a hold or a pause.
   */
  long advance(long nowClockNs) {
    long wantedNs = timeNs + Math.max(nowClockNs - clockNs, 0);
    clockNs = nowClockNs;
    timeNs = Math.min(wantedNs, limitNs());
    long stoppedNs = isInRun() ? wantedNs - timeNs : 0;
    heldNs += limitIsPause ? 0 : stoppedNs;
    return stoppedNs;
  }

  /**
   * Sets the limit to the earlier of the two times. The new limit applies from the last {@link
   * #advance} on.
   */
  void limit(long workNs, long pauseNs) {
    limitNs = Math.min(workNs, pauseNs);
    limitIsPause = pauseNs <= workNs;
  }

  /** Catches up with another shard, which did not hold for as long. */
  void catchUp(long otherNs) {
    if (otherNs > timeNs) {
      heldNs -= isInRun() ? Math.min(otherNs - timeNs, heldNs) : 0;
      timeNs = otherNs;
    }
  }

  private boolean isInRun() {
    return timeNs >= 0 && timeNs < durationNs;
  }
}
