package io.skymesh.api.mobility;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;

/** A position at a time. */
public record Waypoint(long timeNs, GeoPoint point) {
  /** The waypoint at a time between this waypoint and the next. */
  public Waypoint towards(Waypoint next, long whenNs) {
    return new Waypoint(
        whenNs,
        point.equals(next.point)
            ? point
            : new Segment(timeNs, next.timeNs, point, next.point, 0).until(whenNs).to());
  }
}
