package io.skymesh.api.mobility;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;

/** A position at a time. */
public record Waypoint(long timeNs, GeoPoint point) {
  /** Where the flight to the next is at a time between the two. */
  public Waypoint towards(Waypoint next, long whenNs) {
    return new Waypoint(
        whenNs,
        point.equals(next.point)
            ? point
            : new Segment(timeNs, next.timeNs, point, next.point, 0).until(whenNs).to());
  }
}
