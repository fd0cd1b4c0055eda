package io.skymesh.controller.live.inspection;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.RunStats;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a short history of delivery, delay and lateness for the live charts. The nodes of a large
 * run report in turn, so each sample covers one whole report interval. A shorter sample would cover
 * only some of the nodes.
 */
public final class RecentStats {
  private static final int MAX_SAMPLES = 180;

  private final Deque<Sample> samples = new ArrayDeque<>();
  private final Deque<Sums> window = new ArrayDeque<>();
  private final Deque<Double> channelDrops = new ArrayDeque<>();
  private final int reportIntervalS;
  private long nextNs;

  /**
   * What the roles reported in the last report interval. A value is null if there was nothing to
   * measure.
   *
   * @param delivery the share delivered, of the packets that were delivered or dropped; null during
   *     the first interval
   * @param latenessMs the mean time by which frames were late
   */
  public record Sample(
      double timeS,
      @Nullable Double delivery,
      @Nullable Double delayMs,
      @Nullable Double latenessMs) {}

  private record Sums(
      double delivered, double dropped, double delayMs, double frames, double latenessMs) {
    static final Sums NONE = new Sums(0, 0, 0, 0, 0);
  }

  /**
   * Creates the history for a run in which each node reports once in this many seconds of scenario
   * time.
   */
  public RecentStats(int reportIntervalS) {
    this.reportIntervalS = reportIntervalS;
  }

  public List<Sample> samples() {
    return List.copyOf(samples);
  }

  public void tick(long timeNs, Supplier<@Nullable RunStats> source) {
    RunStats totals = timeNs < nextNs ? null : source.get();
    if (totals == null) {
      return;
    }
    nextNs = (timeNs / Nanos.SECOND + 1) * Nanos.SECOND;
    // Shards report every second, so their counts are fresher than the nodes'. The mean of the
    // shards' counts over one interval has the same age as the nodes' counts.
    append(channelDrops, sum(totals.channel().dropped()), reportIntervalS);
    Sums now =
        new Sums(
            (double) totals.delivered(),
            sum(totals, node -> sum(node.dropped()))
                + channelDrops.stream().mapToDouble(Double::doubleValue).sum() / reportIntervalS,
            totals.asDouble(Counter.PACKET_DELAY) / 1e6,
            totals.asDouble(Counter.FRAMES_RECEIVED),
            totals.asDouble(Counter.LATENESS) / 1e6);
    append(window, now, reportIntervalS + 1);
    boolean whole = window.size() > reportIntervalS;
    Sums before = whole ? window.getFirst() : Sums.NONE;
    double delivered = now.delivered() - before.delivered();
    double dropped = now.dropped() - before.dropped();
    Sample sample =
        new Sample(
            Nanos.toSeconds(timeNs),
            whole && dropped >= 0 ? ratio(delivered, delivered + dropped) : null,
            ratio(now.delayMs() - before.delayMs(), delivered),
            ratio(now.latenessMs() - before.latenessMs(), now.frames() - before.frames()));
    append(samples, sample, MAX_SAMPLES);
  }

  private static <T> void append(Deque<T> recent, T latest, int maxSize) {
    recent.add(latest);
    while (recent.size() > maxSize) {
      recent.removeFirst();
    }
  }

  private static double sum(RunStats totals, ToDoubleFunction<NodeStats> count) {
    return totals.nodes().stream().mapToDouble(count).sum();
  }

  private static double sum(Map<DropReason, Long> dropped) {
    return dropped.values().stream().mapToDouble(Long::doubleValue).sum();
  }

  /**
   * Returns null for a negative part too, which occurs because counts fall when a daemon restarts.
   */
  private static @Nullable Double ratio(double part, double whole) {
    return whole <= 0 || part < 0 ? null : part / whole;
  }
}
