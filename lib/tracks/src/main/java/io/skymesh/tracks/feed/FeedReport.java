package io.skymesh.tracks.feed;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.Text;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import org.jspecify.annotations.Nullable;

/**
 * What a feed has said of one aircraft. A number that the feed has not given is NaN.
 *
 * @param callSign empty if it is not known
 * @param sourceNs when the report was true by the sender's own clock, or {@link #NO_TIME}
 * @param ageNs how old the report already was when it was sent
 * @param point null in a report of the attitude alone
 */
public record FeedReport(
    String id,
    String callSign,
    long sourceNs,
    long ageNs,
    @Nullable GeoPoint point,
    Velocity velocity,
    Attitude.Angles attitude) {
  public static final long NO_TIME = Long.MIN_VALUE;
  public static final Attitude.Angles NO_ATTITUDE =
      new Attitude.Angles(Double.NaN, Double.NaN, Double.NaN);

  public static final double MAX_SPEED_MPS = 100_000;

  private static final double MAX_TIME_S = ReportValues.MAX_DATE_S + ReportValues.DAY_S;

  /** A motion over the ground, with its track clockwise from north. */
  public record Velocity(double trackDeg, double speedMps, double climbMps) {
    public static final Velocity UNKNOWN = new Velocity(Double.NaN, Double.NaN, Double.NaN);

    /** Checks the values. */
    public Velocity {
      check("the track", trackDeg, -360, 360);
      check("the speed in m/s", speedMps, 0, MAX_SPEED_MPS);
      check("the climb in m/s", climbMps, -MAX_SPEED_MPS, MAX_SPEED_MPS);
    }
  }

  /**
   * Checks the values.
   *
   * @throws BrokenRowException if one is out of range
   */
  public FeedReport {
    String fault = Track.idFault(id);
    if (fault != null) {
      throw new BrokenRowException(fault);
    }
    callSign = callSign.isBlank() ? "" : ReportValues.toId(callSign);
    if (point != null) {
      ReportValues.checkPoint(point);
    }
    if (sourceNs != NO_TIME) {
      check("the time in seconds", Nanos.toSeconds(sourceNs), 0, MAX_TIME_S);
    }
    check("the age in seconds", Nanos.toSeconds(ageNs), 0, ReportValues.DAY_S);
    checkAngles(attitude);
  }

  static Attitude.Angles checkAngles(Attitude.Angles attitude) {
    // An autopilot's angles have single precision, and can be a little beyond their limits.
    check("the heading", attitude.headingDeg(), -361, 361);
    check("the pitch", attitude.pitchDeg(), -91, 91);
    check("the roll", attitude.rollDeg(), -361, 361);
    return attitude;
  }

  public boolean hasTime() {
    return sourceNs != NO_TIME;
  }

  private static void check(String what, double value, double min, double max) {
    if (value < min || value > max) {
      throw new BrokenRowException(
          Text.format("%s %s is not between %.0f and %.0f", what, value, min, max));
    }
  }
}
