package io.skymesh.runtime.console;

import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;

/** Estimates how long the rest of a run's nodes will take to get ready, from the recent rate. */
final class StartEstimate {
  /** Older readings are dropped, because the rate falls as the host fills up. */
  private static final long WINDOW_NS = 30 * Nanos.SECOND;

  private static final long MIN_SPAN_NS = 3 * Nanos.SECOND;
  private static final int STEP_S = 5;

  private final Deque<Reading> readings = new ArrayDeque<>();

  private record Reading(long clockNs, int ready) {}

  /** Records how many nodes are ready, and returns the progress line to show. */
  String line(int ready, int nodes, long clockNs) {
    String count = Text.format("%,d of %,d nodes ready", ready, nodes);
    if (ready == 0 || ready == nodes) {
      return count;
    }
    readings.add(new Reading(clockNs, ready));
    while (clockNs - readings.getFirst().clockNs > WINDOW_NS) {
      readings.removeFirst();
    }
    long spanNs = clockNs - readings.getFirst().clockNs;
    int gained = ready - readings.getFirst().ready;
    if (spanNs < MIN_SPAN_NS || gained <= 0) {
      return count;
    }
    long leftS =
        STEP_S * (long) Math.ceil(Nanos.toSeconds(spanNs) * (nodes - ready) / gained / STEP_S);
    return count
        + ", about "
        + (leftS < 100 ? leftS + " s" : Math.round(leftS / 60.0) + " min")
        + " to go";
  }
}
