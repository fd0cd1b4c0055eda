package io.skymesh.core.motion;

import io.skymesh.core.geo.GeoPoint;

/**
 * A piece of flight along the shorter great circle, at a steady speed and rate of climb. A node is
 * present exactly while one of its segments covers the time.
 *
 * @param startNs the first instant covered
 * @param endNs the first instant no longer covered
 * @param bankRad positive with the right wing down
 * @param restHeadingRad where the nose points, clockwise from north, if there is no ground speed
 */
public record Segment(
    long startNs, long endNs, GeoPoint from, GeoPoint to, double bankRad, double restHeadingRad) {
  /** A segment that faces north if it stands still. */
  public Segment(long startNs, long endNs, GeoPoint from, GeoPoint to, double bankRad) {
    this(startNs, endNs, from, to, bankRad, 0);
  }

  /** The part of this segment before a time. */
  public Segment until(long stopNs) {
    return stopNs >= endNs
        ? this
        : new Segment(
            startNs, stopNs, from, new Leg(this).fixAt(stopNs).geo(), bankRad, restHeadingRad);
  }

  /** The part of this segment from a time on. */
  public Segment since(long timeNs) {
    return timeNs <= startNs
        ? this
        : new Segment(
            timeNs, endNs, new Leg(this).fixAt(timeNs).geo(), to, bankRad, restHeadingRad);
  }
}
