package io.skymesh.controller.live.inspection;

import io.skymesh.core.events.EventListener;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.stats.RunStats;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a short history of delivery, delay and lateness for the live charts. The nodes of a large
 * run report in turn. So the delivery of a second is known only once all have reported that second,
 * and the means cover one whole report interval.
 */
public final class RecentStats {
  private static final int MAX_SAMPLES = 180;

  /** A role whose report is this much overdue is not waited for. */
  private static final int MAX_OVERDUE_S = 5;

  private final Deque<Sample> samples = new ArrayDeque<>();
  private final Deque<Sums> window = new ArrayDeque<>();
  private final RecentDelivery delivery = new RecentDelivery();
  private final int reportIntervalS;
  private long nextNs;
  private long reportedS;

  /**
   * The run at one second. A value is null if there was nothing to measure.
   *
   * @param delivery see {@link RecentDelivery}; null too until all roles have reported that second
   * @param latenessMs the mean time by which frames were late
   */
  public record Sample(
      double timeS,
      @Nullable Double delivery,
      @Nullable Double delayMs,
      @Nullable Double latenessMs) {}

  private record Sums(double delivered, double delayMs, double frames, double latenessMs) {
    static final Sums NONE = new Sums(0, 0, 0, 0);
  }

  /**
   * Creates the history for a run in which each node reports once in this many seconds of scenario
   * time.
   */
  public RecentStats(int reportIntervalS) {
    this.reportIntervalS = reportIntervalS;
  }

  /** Takes the events of all roles. */
  public EventListener listener() {
    return delivery;
  }

  public List<Sample> samples() {
    return samples.stream()
        .map(
            sample -> {
              long second = (long) sample.timeS();
              return new Sample(
                  sample.timeS(),
                  second < reportedS ? delivery.of(second) : null,
                  sample.delayMs(),
                  sample.latenessMs());
            })
        .toList();
  }

  /**
   * Takes a sample if one is due.
   *
   * @param reportedNs the time before which every role has reported its events
   */
  public void tick(long timeNs, LongSupplier reportedNs, Supplier<@Nullable RunStats> source) {
    RunStats totals = timeNs < nextNs ? null : source.get();
    if (totals == null) {
      return;
    }
    long second = timeNs / Nanos.SECOND;
    nextNs = (second + 1) * Nanos.SECOND;
    reportedS =
        Math.max(reportedNs.getAsLong() / Nanos.SECOND, second - reportIntervalS - MAX_OVERDUE_S);
    Sums now =
        new Sums(
            (double) totals.delivered(),
            totals.asDouble(Counter.PACKET_DELAY) / 1e6,
            totals.asDouble(Counter.FRAMES_RECEIVED),
            totals.asDouble(Counter.LATENESS) / 1e6);
    append(window, now, reportIntervalS + 1);
    Sums before = window.size() > reportIntervalS ? window.getFirst() : Sums.NONE;
    Sample sample =
        new Sample(
            Nanos.toSeconds(timeNs),
            null,
            ratio(now.delayMs() - before.delayMs(), now.delivered() - before.delivered()),
            ratio(now.latenessMs() - before.latenessMs(), now.frames() - before.frames()));
    append(samples, sample, MAX_SAMPLES);
    delivery.forgetBefore((long) samples.getFirst().timeS());
  }

  private static <T> void append(Deque<T> recent, T latest, int maxSize) {
    recent.add(latest);
    while (recent.size() > maxSize) {
      recent.removeFirst();
    }
  }

  /**
   * Returns null for a negative part too, which occurs because counts fall when a daemon restarts.
   */
  private static @Nullable Double ratio(double part, double whole) {
    return whole <= 0 || part < 0 ? null : part / whole;
  }
}
