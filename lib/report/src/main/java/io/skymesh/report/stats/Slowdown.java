package io.skymesh.report.stats;

import io.skymesh.core.control.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * How far a run's time was slowed.
 *
 * @param slowdown real seconds for each scenario second, pauses aside
 * @param overTime the same for each interval of the timeline so far; empty unless time was elastic
 * @param appsSeen whether real applications have had traffic in the mesh under elastic time
 * @param withAppsNs the real time that was lost while real applications had traffic in the mesh
 * @param ordersS when live orders and faults took effect
 */
public record Slowdown(
    boolean elastic,
    double slowdown,
    List<Double> overTime,
    boolean appsSeen,
    long withAppsNs,
    List<Double> ordersS) {
  public static Slowdown fixed(double scale) {
    return new Slowdown(false, scale, List.of(), false, 0, List.of());
  }

  /** From the real time for which the clock was held in each interval, up to a scenario time. */
  public static Slowdown elastic(
      Timeline timeline, long[] heldNs, long untilNs, boolean appsSeen, long withAppsNs) {
    List<Double> overTime = new ArrayList<>();
    for (long startNs = 0; startNs < untilNs; startNs += timeline.intervalNs()) {
      long spanNs = Math.min(timeline.intervalNs(), untilNs - startNs);
      overTime.add(slowdown(heldNs[timeline.interval(startNs)], spanNs));
    }
    return new Slowdown(
        true,
        slowdown(Arrays.stream(heldNs).sum(), untilNs),
        overTime,
        appsSeen,
        withAppsNs,
        List.of());
  }

  public Slowdown withOrdersAt(List<Double> timesS) {
    return new Slowdown(elastic, slowdown, overTime, appsSeen, withAppsNs, timesS);
  }

  /**
   * The silences that put a run in doubt. Elastic time holds for a silent role's work, and what is
   * lost shows as host drops. But it cannot know of packets that an application sends meanwhile,
   * and it does not wait for an order to arrive.
   */
  public List<SilentInterval> harmful(List<SilentInterval> silences) {
    return elastic && !appsSeen ? silences.stream().filter(this::spansAnOrder).toList() : silences;
  }

  private boolean spansAnOrder(SilentInterval silence) {
    double untilS = Objects.requireNonNullElse(silence.untilS(), Double.POSITIVE_INFINITY);
    return ordersS.stream().anyMatch(atS -> atS >= silence.fromS() && atS <= untilS);
  }

  private static double slowdown(long heldNs, long spanNs) {
    return spanNs == 0 ? 1 : Math.round(1e3 * (spanNs + Math.max(heldNs, 0)) / spanNs) / 1e3;
  }
}
