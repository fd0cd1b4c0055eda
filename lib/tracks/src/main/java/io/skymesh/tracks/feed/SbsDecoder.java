package io.skymesh.tracks.feed;

import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.tracks.formats.delimited.SbsMessage;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.SequencedMap;

/** Decodes the lines of SBS-1. A position is reported with what its aircraft has sent before. */
public final class SbsDecoder {
  public static final int MAX_LINE_BYTES = 1_024;

  private static final int MAX_AIRCRAFT = 50_000;

  /**
   * An aircraft sends its velocity as often as its position, so after this many it is out of date.
   */
  private static final int MAX_POSITIONS_PER_VELOCITY = 10;

  private final FeedSink sink;
  private final SequencedMap<String, Aircraft> aircraft = new LinkedHashMap<>(16, 0.75f, true);

  private static final class Aircraft {
    String callSign = "";
    double altM = Double.NaN;
    FeedReport.Velocity velocity = FeedReport.Velocity.UNKNOWN;
    int positionsSinceVelocity;
  }

  public SbsDecoder(FeedSink sink) {
    this.sink = sink;
  }

  /**
   * Decodes a line.
   *
   * @throws BrokenRowException if it is malformed
   */
  public void decode(String line) {
    SbsMessage message = SbsMessage.of(line, ',');
    message.requireKnownKind();
    if (!message.isTransmission()) {
      return;
    }
    String id = message.address();
    Aircraft known = aircraft.computeIfAbsent(id, _ -> new Aircraft());
    if (aircraft.size() > MAX_AIRCRAFT) {
      aircraft.pollFirstEntry();
    }
    known.callSign = message.callSign().isEmpty() ? known.callSign : message.callSign();
    double altM = ReportValues.point(0, 0, message.altitudeM()).altM();
    known.altM = Double.isNaN(altM) ? known.altM : altM;
    if (message.hasVelocity()) {
      known.velocity =
          new FeedReport.Velocity(message.trackDeg(), message.speedMps(), message.climbMps());
      known.positionsSinceVelocity = 0;
    }
    if (message.hasPosition()) {
      report(id, known, message);
    }
  }

  private void report(String id, Aircraft known, SbsMessage message) {
    GeoPoint at = message.point();
    if (++known.positionsSinceVelocity > MAX_POSITIONS_PER_VELOCITY) {
      known.velocity = FeedReport.Velocity.UNKNOWN;
    }
    sink.onReport(
        new FeedReport(
            id,
            known.callSign,
            timeNs(message),
            0,
            new GeoPoint(at.latDeg(), at.lonDeg(), known.altM),
            known.velocity,
            FeedReport.NO_ATTITUDE));
  }

  /** Only differences of these times are used, so the decoder's time zone does not matter. */
  private static long timeNs(SbsMessage message) {
    try {
      long days =
          message.date().isEmpty()
              ? 0
              : LocalDate.parse(message.date().replace('/', '-')).toEpochDay();
      return ReportValues.epochNs(days * ReportValues.DAY_S)
          + LocalTime.parse(message.timeOfDay()).toNanoOfDay();
    } catch (DateTimeParseException _) {
      return FeedReport.NO_TIME;
    }
  }
}
