package io.skymesh.tracks.recording;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/** Writes the plain format, so that reading it back gives the same motion. */
public final class PlainWriter {
  /** A longer leg is divided by further waypoints, because it would be read back as a gap. */
  private static final long MAX_LEG_NS = TrackKind.FEED.maxGapNs();

  private PlainWriter() {}

  public static void write(Recording recording, Writer out) throws IOException {
    long endNs = recording.endNs() - recording.snapshotNs();
    out.write("id,time,lat,lon,alt_m\n");
    for (Track track : recording.tracks()) {
      String id = Text.csvCell(track.id());
      for (List<Waypoint> flight : track.flights()) {
        Waypoint last = null;
        for (Waypoint next : WaypointLists.crop(flight, Long.MIN_VALUE, endNs)) {
          for (long timeNs = last == null ? next.timeNs() : last.timeNs() + MAX_LEG_NS;
              last != null && timeNs < next.timeNs();
              timeNs += MAX_LEG_NS) {
            out.write(row(id, recording.startNs(), last.towards(next, timeNs)));
          }
          out.write(row(id, recording.startNs(), next));
          last = next;
        }
      }
    }
  }

  private static String row(String id, long startNs, Waypoint waypoint) {
    long timeNs = startNs + waypoint.timeNs();

    return String.join(
        ",",
        id,
        timeNs < ReportValues.MIN_DATE_NS
            ? decimal(timeNs, 9)
            : Instant.ofEpochSecond(0, timeNs).toString(),
        position(waypoint.point()) + "\n");
  }

  /** The cells of latitude, longitude and altitude, to a tenth of a millimetre. */
  public static String position(GeoPoint point) {
    return String.join(
        ",",
        decimal(Math.round(point.latDeg() * 1e9), 9),
        decimal(Math.round(point.lonDeg() * 1e9), 9),
        decimal(Math.round(point.altM() * 1e4), 4));
  }

  /** Some digits with a decimal point before the last {@code scale} of them. */
  public static String decimal(long digits, int scale) {
    return BigDecimal.valueOf(digits, scale).stripTrailingZeros().toPlainString();
  }
}
