package io.skymesh.core.motion;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A piece of flight along the shorter great circle, at a steady speed and rate of climb. A node is
 * present exactly while one of its segments covers the time.
 *
 * @param startNs the first instant covered
 * @param endNs the first instant no longer covered
 * @param bankRad positive with the right wing down
 * @param restHeadingRad where the nose points, clockwise from north, if there is no ground speed
 * @param angles the attitude throughout, or null if it follows from the motion
 */
public record Segment(
    long startNs,
    long endNs,
    GeoPoint from,
    GeoPoint to,
    double bankRad,
    double restHeadingRad,
    Attitude.@Nullable Angles angles) {

  public Segment(
      long startNs, long endNs, GeoPoint from, GeoPoint to, double bankRad, double restHeadingRad) {
    this(startNs, endNs, from, to, bankRad, restHeadingRad, null);
  }

  public Segment(long startNs, long endNs, GeoPoint from, GeoPoint to, Attitude.Angles angles) {
    this(
        startNs,
        endNs,
        from,
        to,
        Math.toRadians(angles.rollDeg()),
        Math.toRadians(angles.headingDeg()),
        angles);
  }

  /** A segment that faces north if it stands still. */
  public Segment(long startNs, long endNs, GeoPoint from, GeoPoint to, double bankRad) {
    this(startNs, endNs, from, to, bankRad, 0);
  }

  /** The part of this segment before a time. */
  public Segment until(long stopNs) {
    return stopNs >= endNs
        ? this
        : new Segment(
            startNs,
            stopNs,
            from,
            new Leg(this).fixAt(stopNs).geo(),
            bankRad,
            restHeadingRad,
            angles);
  }

  /** The part of this segment from a time on. */
  public Segment since(long timeNs) {
    return timeNs <= startNs
        ? this
        : new Segment(
            timeNs, endNs, new Leg(this).fixAt(timeNs).geo(), to, bankRad, restHeadingRad, angles);
  }

  /**
   * The parts of some segments that lie outside a span of time. A span from 0 covers the lead-in
   * too.
   */
  public static List<Segment> without(List<Segment> segments, long fromNs, long untilNs) {
    List<Segment> kept = new ArrayList<>();
    for (Segment segment : segments) {
      if (segment.startNs < fromNs && fromNs > 0) {
        kept.add(segment.until(fromNs));
      }
      if (segment.endNs > untilNs) {
        kept.add(segment.since(untilNs));
      }
    }
    return kept;
  }
}
