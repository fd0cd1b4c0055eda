package io.skymesh.api.tracks;

import io.skymesh.api.mobility.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;

/**
 * Units, limits and checks for the values of a report. A value that is out of range causes a {@link
 * BrokenRowException}.
 */
public final class ReportValues {
  public static final double FOOT_M = 0.3048;
  public static final double KNOT_MPS = 1852 / 3600.0;
  public static final double DAY_S = 86_400;

  /** The altitude of a report that says only that the aircraft is on the ground. */
  public static final double ON_GROUND = Double.NEGATIVE_INFINITY;

  /** The motion of a model or a plan is cut off after one year. */
  public static final double MAX_MODEL_S = 366 * DAY_S;

  /** Smaller times are not dates, but count from the start of a model's run. */
  public static final long MIN_DATE_NS = 2 * Nanos.ofSeconds(MAX_MODEL_S);

  /** The start of the year 2200, in seconds since 1970. */
  public static final long MAX_DATE_S = 7_258_118_400L;

  private static final double MAX_FLAT_M = 1e7;

  /** Leaves room within the limit of an id for a number such as "-2". */
  private static final int MAX_NAME_LENGTH = 56;

  private ReportValues() {}

  /** Checks a position. The altitude may be {@link #ON_GROUND}, or NaN if it is unknown. */
  public static GeoPoint point(double latDeg, double lonDeg, double altM) {
    return checkPoint(new GeoPoint(latDeg, lonDeg, altM));
  }

  /** Checks a position as {@link #point} does, and returns it. */
  public static GeoPoint checkPoint(GeoPoint point) {
    checkRange("lat", point.latDeg(), -90, 90);
    checkRange("lon", point.lonDeg(), -180, 360);
    if (point.altM() != ON_GROUND && !Double.isNaN(point.altM())) {
      checkRange("the altitude in metres", point.altM(), Track.MIN_ALT_M, Track.MAX_ALT_M);
    }
    return point;
  }

  /** Checks a flat coordinate, and returns it. */
  public static double checkFlat(String what, double valueM) {
    checkRange(what, valueM, -MAX_FLAT_M, MAX_FLAT_M);
    return valueM;
  }

  /** Checks a time in seconds since 1970. */
  public static void checkEpochSeconds(double seconds) {
    if (!(seconds >= 0 && seconds <= MAX_DATE_S)) {
      throw new BrokenRowException("a time of " + seconds + " s is not between 1970 and 2200");
    }
  }

  /**
   * Converts seconds since 1970. It rounds to microseconds, since a double holds no more of a date.
   */
  public static long epochNs(double seconds) {
    checkEpochSeconds(seconds);
    return Math.round(seconds * 1e6) * Nanos.MICROSECOND;
  }

  /** Converts seconds since the start of a model's run. */
  public static long modelTimeNs(double seconds) {
    checkRange("the time in seconds", seconds, 0, MAX_MODEL_S);
    return epochNs(seconds);
  }

  /**
   * Refuses a file whose times of day have no date and cross midnight, as their order is unknown.
   */
  public static void checkSameDay(TrackBuilder track, long nextTimeNs) {
    double dayNs = DAY_S * Nanos.SECOND;
    long lastNs = track.size() == 0 ? nextTimeNs : track.timeNs(track.size() - 1);
    if (Math.max(nextTimeNs, lastNs) < dayNs && Math.abs(nextTimeNs - lastNs) > 0.9 * dayNs) {
      throw new BadInputException(
          "the times of day cross midnight, and have no date; add a column of dates");
    }
  }

  /** Makes a valid id of any text. */
  public static String toId(String name) {
    String text = Text.printable(name.replaceAll("\\s+", " ")).strip();
    return text.isBlank()
        ? "track"
        : text.substring(0, Math.min(text.length(), MAX_NAME_LENGTH)).strip();
  }

  private static void checkRange(String what, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BrokenRowException(
          Text.format("%s %s is not between %.0f and %.0f", what, value, min, max));
    }
  }
}
