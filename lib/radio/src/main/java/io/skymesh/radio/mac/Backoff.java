package io.skymesh.radio.mac;

import io.skymesh.core.time.Nanos;
import java.util.Random;

/**
 * One station's countdown of idle slots. The countdown pauses while the medium is busy, and
 * continues even when the station has nothing to send.
 */
final class Backoff {
  private final long slotNs;

  /**
   * How long carrier sense takes to detect a signal. A station whose countdown ends within that
   * time transmits anyway.
   */
  private final long detectionNs;

  private final Random random;
  private long fromNs = Long.MIN_VALUE / 2;
  private long slots;

  Backoff(long slotNs, Random random) {
    this.slotNs = slotNs;
    this.random = random;
    detectionNs = Math.min(4 * Nanos.MICROSECOND, slotNs / 4);
  }

  /** When the countdown ends, if the medium stays idle. */
  long dueNs() {
    return fromNs + slots * slotNs;
  }

  /** Draws a number of slots from 0 to the contention window, both included. */
  void draw(int window) {
    slots = random.nextInt(window + 1);
  }

  /**
   * Notes a new frame. The frame goes at once if the countdown is over. A frame that finds the
   * medium busy always backs off, because others may be waiting for the same moment.
   */
  void onFrame(long timeNs, int window) {
    if (timeNs >= dueNs()) {
      fromNs = timeNs;
      slots = 0;
    } else if (slots == 0) {
      draw(window);
    }
  }

  /** Whether the countdown ends before a signal that begins at this time can be detected. */
  boolean isTooLateToStop(long timeNs) {
    return dueNs() <= timeNs + detectionNs;
  }

  /** Stops the countdown at one time, and resumes it at another. */
  void pause(long timeNs, long untilNs) {
    slots = Math.max(slots - Math.max(timeNs + detectionNs - fromNs, 0) / slotNs, 0);
    fromNs = Math.max(fromNs, untilNs);
  }
}
