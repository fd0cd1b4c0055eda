package io.skymesh.controller.live.feeds;

import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.feed.FeedReport;

/**
 * Finds the scenario time of a sender's own timestamps. The report that came quickest in the last
 * seconds is taken to have had no delay. So jitter and bursts do not move an aircraft, and a clock
 * that drifts is followed.
 */
final class SourceClock {
  private static final long WINDOW_NS = 5 * Nanos.SECOND;

  private long offsetNs = Nanos.NEVER;
  private long earlierOffsetNs = Nanos.NEVER;
  private long windowStartNs = Long.MIN_VALUE / 2;

  /** When a report was true. The result is never later than its arrival. */
  long timeNs(FeedReport report, long arrivalNs) {
    long latestNs = arrivalNs - report.ageNs();
    if (!report.hasTime()) {
      return latestNs;
    }
    if (arrivalNs - windowStartNs >= WINDOW_NS) {
      earlierOffsetNs = arrivalNs - windowStartNs < 2 * WINDOW_NS ? offsetNs : Nanos.NEVER;
      offsetNs = Nanos.NEVER;
      windowStartNs = arrivalNs;
    }
    offsetNs = Math.min(offsetNs, latestNs - report.sourceNs());
    return report.sourceNs() + Math.min(offsetNs, earlierOffsetNs);
  }
}
