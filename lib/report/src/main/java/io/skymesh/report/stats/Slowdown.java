package io.skymesh.report.stats;

import io.skymesh.core.control.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How far a run's time was slowed.
 *
 * @param slowdown real seconds for each scenario second, not counting pauses
 * @param overTime the slowdown in each interval of the timeline so far; empty unless time was
 *     elastic
 * @param appsSeen whether real applications have had traffic in the mesh under elastic time
 * @param withAppsNs the real time that was lost while real applications had traffic in the mesh
 */
public record Slowdown(
    boolean elastic, double slowdown, List<Double> overTime, boolean appsSeen, long withAppsNs) {
  public static Slowdown fixed(double scale) {
    return new Slowdown(false, scale, List.of(), false, 0);
  }

  /**
   * Computes the slowdown until a scenario time from how long the clock was held in each interval.
   */
  public static Slowdown elastic(
      Timeline timeline, long[] heldNs, long untilNs, boolean appsSeen, long withAppsNs) {
    List<Double> overTime = new ArrayList<>();
    long stepNs = timeline.upTo(untilNs).intervalNs();
    for (long ofIntervalNs : timeline.joined(heldNs, untilNs)) {
      overTime.add(slowdown(ofIntervalNs, Math.min(stepNs, untilNs - overTime.size() * stepNs)));
    }
    return new Slowdown(
        true, slowdown(Arrays.stream(heldNs).sum(), untilNs), overTime, appsSeen, withAppsNs);
  }

  private static double slowdown(long heldNs, long spanNs) {
    return spanNs == 0 ? 1 : Math.round(1e3 * (spanNs + Math.max(heldNs, 0)) / spanNs) / 1e3;
  }
}
