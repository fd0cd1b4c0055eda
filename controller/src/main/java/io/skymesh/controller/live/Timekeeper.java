package io.skymesh.controller.live;

import io.skymesh.core.time.Nanos;
import io.skymesh.core.time.Timetable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Owns scenario time. Times handed in are the controller's clock. */
final class Timekeeper {
  /** Time for an order to reach every role. */
  private static final long LEAD_NS = 300 * Nanos.MILLISECOND;

  private static final long MEMORY_NS = 10 * Nanos.SECOND;

  private final double scale;
  private @Nullable Timetable table;

  Timekeeper(double scale) {
    this.scale = scale;
  }

  /** Whether time 0 has been set, which is done a little before it comes. */
  boolean started() {
    return table != null;
  }

  /** Has the lead-in begin at a moment. */
  void start(long clockNs, long leadInNs) {
    table = new Timetable(clockNs + (long) (leadInNs * scale), scale, List.of());
  }

  Timetable table() {
    return Objects.requireNonNull(table, "time has started");
  }

  long timeNs(long nowNs) {
    return table == null ? 0 : table.timeNs(nowNs);
  }

  /** The first scenario time that no role will have reached when an order given now gets there. */
  long soonNs(long nowNs) {
    return Math.max(timeNs(nowNs + LEAD_NS) + 1, 0);
  }

  boolean isPaused() {
    return table != null && table.isPaused();
  }

  Timetable pause(boolean paused, long nowNs) {
    table =
        paused
            ? table().paused(nowNs + LEAD_NS, nowNs - MEMORY_NS)
            : table().resumed(nowNs + LEAD_NS);
    return table;
  }
}
