package io.skymesh.channel.model.omni;

import io.skymesh.core.time.Nanos;
import java.util.Random;

/**
 * One station's countdown of idle slots. It stands still while the air is busy, and runs on when
 * there is nothing to send.
 */
final class Backoff {
  private final long slotNs;

  /** How long a signal takes to be noticed. A station whose turn comes within that sends anyway. */
  private final long noticeNs;

  private final Random random;
  private long fromNs = Long.MIN_VALUE / 2;
  private long slots;

  Backoff(long slotNs, Random random) {
    this.slotNs = slotNs;
    this.random = random;
    noticeNs = Math.min(4 * Nanos.MICROSECOND, slotNs / 4);
  }

  /** When the countdown ends, if the air stays idle. */
  long dueNs() {
    return fromNs + slots * slotNs;
  }

  /** Draws from 0 to the window, both included. */
  void draw(int window) {
    slots = random.nextInt(window + 1);
  }

  /**
   * A frame has come. It goes at once if the countdown is over, but never straight after a busy
   * spell.
   */
  void onFrame(long timeNs, int window) {
    if (timeNs >= dueNs()) {
      fromNs = timeNs;
      slots = 0;
    } else if (slots == 0) {
      draw(window);
    }
  }

  boolean isTooLateToStop(long timeNs) {
    return dueNs() <= timeNs + noticeNs;
  }

  /** Stops the countdown at one time, until another. */
  void pause(long timeNs, long untilNs) {
    slots = Math.max(slots - Math.max(timeNs + noticeNs - fromNs, 0) / slotNs, 0);
    fromNs = Math.max(fromNs, untilNs);
  }
}
