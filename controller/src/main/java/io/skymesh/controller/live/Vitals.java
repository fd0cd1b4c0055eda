package io.skymesh.controller.live;

import io.skymesh.controller.report.Totals;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The recent past of a run in a few numbers, for the live charts. */
public final class Vitals {
  private static final int MOST_SAMPLES = 180;

  private final Deque<Sample> samples = new ArrayDeque<>();
  private double[] last = new double[5];
  private long nextNs;

  /**
   * What the roles reported since the sample before. A value is null if there was nothing.
   *
   * @param delivery of the packets that were delivered or dropped
   * @param latenessMs the mean time by which frames were late
   */
  public record Sample(
      double timeS,
      @Nullable Double delivery,
      @Nullable Double delayMs,
      @Nullable Double latenessMs) {}

  public List<Sample> samples() {
    return List.copyOf(samples);
  }

  void tick(long timeNs, Supplier<@Nullable Totals> source) {
    Totals totals = timeNs < nextNs ? null : source.get();
    if (totals == null) {
      return;
    }
    nextNs = (timeNs / Nanos.SECOND + 1) * Nanos.SECOND;
    double[] now = {
      (double) totals.delivered(),
      totals.dropped().values().stream().mapToDouble(Long::doubleValue).sum(),
      totals.nodes().stream().mapToDouble(NodeTally::totalDelayNs).sum() / 1e6,
      totals.nodes().stream().mapToDouble(node -> (double) node.lateness().frames()).sum(),
      totals.nodes().stream().mapToDouble(node -> (double) node.lateness().totalNs()).sum() / 1e6
    };
    double delivered = now[0] - last[0];
    samples.add(
        new Sample(
            Nanos.toSeconds(timeNs),
            ratio(delivered, delivered + now[1] - last[1]),
            ratio(now[2] - last[2], delivered),
            ratio(now[4] - last[4], now[3] - last[3])));
    last = now;
    if (samples.size() > MOST_SAMPLES) {
      samples.removeFirst();
    }
  }

  /** Counts fall when a daemon restarts. */
  private static @Nullable Double ratio(double part, double whole) {
    return whole <= 0 || part < 0 ? null : part / whole;
  }
}
