package io.skymesh.api.mobility;

import io.skymesh.core.geo.GeoPoint;

/**
 * Takes the waypoints of one node. The node flies from each waypoint to the next along the great
 * circle, at a constant speed. It is absent before its first waypoint and after its last.
 */
public interface WaypointSink {
  /**
   * Adds a waypoint. Its time counts from the start of the run, and must be later than the last.
   */
  void add(long timeNs, GeoPoint point);

  /** Ends a flight, so that the node is absent until its next waypoint. */
  void endFlight();

  /** Makes the node stand at one point for the whole run. Add no other waypoint. */
  default void standAt(GeoPoint point) {
    add(0, point);
    add(Track.FOREVER_NS, point);
  }
}
