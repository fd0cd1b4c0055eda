package io.skymesh.core.time;

import java.util.ArrayList;
import java.util.List;

/**
 * Turns the controller's clock into scenario time.
 *
 * @param zeroNs the clock at time 0, had there been none of the listed pauses
 * @param scale how many seconds of the clock one scenario second takes
 * @param pauses in order; the last may have no end
 */
public record TimeMapping(long zeroNs, double scale, List<Pause> pauses) {
  /** A span of the clock in which scenario time stands still. */
  public record Pause(long fromNs, long untilNs) {}

  public long timeNs(long clockNs) {
    long runNs = clockNs - zeroNs;
    for (int i = 0; i < pauses.size(); i++) {
      Pause pause = pauses.get(i);
      runNs -= Math.clamp(clockNs, pause.fromNs, pause.untilNs) - pause.fromNs;
    }
    return scale == 1 ? runNs : (long) Math.floor(runNs / scale);
  }

  /**
   * The clock at which a scenario time is reached. It is {@link Nanos#NEVER} if a pause without an
   * end comes first.
   */
  public long clockNs(long timeNs) {
    long clockNs = zeroNs + (scale == 1 ? timeNs : (long) Math.ceil(timeNs * scale));
    for (Pause pause : pauses) {
      if (clockNs > pause.fromNs) {
        if (pause.untilNs == Nanos.NEVER) {
          return Nanos.NEVER;
        }
        clockNs += pause.untilNs - pause.fromNs;
      }
    }
    return clockNs;
  }

  /** Whether a pause without end has been set, which may not have begun yet. */
  public boolean isPaused() {
    return !pauses.isEmpty() && pauses.getLast().untilNs == Nanos.NEVER;
  }

  /**
   * Adds a pause that has no end yet. Pauses that ended before {@code pastNs} are folded into
   * {@code zeroNs}, so that the list stays short.
   */
  public TimeMapping paused(long fromNs, long pastNs) {
    if (isPaused()) {
      return this;
    }
    List<Pause> kept = new ArrayList<>();
    long shiftedNs = zeroNs;
    for (Pause pause : pauses) {
      if (pause.untilNs < pastNs) {
        shiftedNs += pause.untilNs - pause.fromNs;
      } else {
        kept.add(pause);
      }
    }
    kept.add(
        new Pause(kept.isEmpty() ? fromNs : Math.max(fromNs, kept.getLast().untilNs), Nanos.NEVER));
    return new TimeMapping(shiftedNs, scale, kept);
  }

  public TimeMapping resumed(long atNs) {
    if (!isPaused()) {
      return this;
    }
    List<Pause> ended = new ArrayList<>(pauses);
    long fromNs = ended.removeLast().fromNs;
    ended.add(new Pause(fromNs, Math.max(fromNs, atNs)));
    return new TimeMapping(zeroNs, scale, ended);
  }
}
