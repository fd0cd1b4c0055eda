package io.skymesh.controller.live.feeds;

import io.skymesh.api.mobility.Track;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.feed.FeedReport;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/**
 * A position of an aircraft, with a velocity that is known in full.
 *
 * @param timeNs in scenario time
 * @param sourceNs by the sender's clock, or {@link FeedReport#NO_TIME}
 */
record Observation(long timeNs, long sourceNs, GeoPoint point, FeedReport.Velocity velocity) {

  /** The time since an earlier observation. The sender's clock is the better one, if it has one. */
  double secondsSince(Observation earlier) {
    return Nanos.toSeconds(
        sharesClockWith(earlier) ? sourceNs - earlier.sourceNs : timeNs - earlier.timeNs);
  }

  boolean sharesClockWith(Observation other) {
    return sourceNs != FeedReport.NO_TIME && other.sourceNs != FeedReport.NO_TIME;
  }

  /** Dead reckoning along a geodesic. The climb ends at a time of its own. */
  GeoPoint reckon(long atNs, long climbUntilNs) {
    double altM =
        Math.clamp(
            point.altM()
                + velocity.climbMps() * Nanos.toSeconds(Math.min(atNs, climbUntilNs) - timeNs),
            Track.MIN_ALT_M,
            Track.MAX_ALT_M);
    if (velocity.speedMps() == 0) {
      return new GeoPoint(point.latDeg(), point.lonDeg(), altM);
    }
    GeodesicData way =
        Geodesic.WGS84.Direct(
            point.latDeg(),
            point.lonDeg(),
            velocity.trackDeg(),
            velocity.speedMps() * Nanos.toSeconds(atNs - timeNs));
    return new GeoPoint(way.lat2, way.lon2, altM);
  }
}
