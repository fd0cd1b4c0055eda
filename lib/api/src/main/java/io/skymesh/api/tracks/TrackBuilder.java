package io.skymesh.api.tracks;

import io.skymesh.core.geo.GeoPoint;

/** Collects the reports of one aircraft. Get one from a {@link ReportSink}. */
public interface TrackBuilder {
  /**
   * Adds a report. Reports may come in any order.
   *
   * @param timeNs since 1970, or since the start of the run for a {@link TrackKind#MODEL}
   * @param point its altitude may be NaN if it is unknown, or {@link ReportValues#ON_GROUND}
   * @throws BrokenRowException if the time is negative or the point is out of range
   */
  void add(long timeNs, GeoPoint point);

  /** Sets the heading and the ground speed of the last report. Either may be NaN. */
  void setVelocity(double headingDeg, double speedMps);

  /** Sets the aircraft's call sign. A blank text changes nothing. */
  void setCallSign(String callSign);

  /**
   * Marks a track whose reports had no ids, and so may be those of several aircraft. If many of the
   * reports contradict each other, the import fails with the given cause.
   */
  void requireOneAircraft(String cause);

  /** Sorts the reports by time, for a format that reads them back. Equal times keep their order. */
  void sortByTime();

  /** The number of reports. */
  int size();

  long timeNs(int index);

  GeoPoint point(int index);
}
