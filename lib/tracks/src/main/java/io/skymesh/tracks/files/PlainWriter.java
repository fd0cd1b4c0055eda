package io.skymesh.tracks.files;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/** Writes the plain format, so that reading it back gives the same motion. */
public final class PlainWriter {
  /** Longer legs get waypoints between, or they would be read as gaps. */
  private static final long MAX_LEG_NS = Series.Kind.FEED.gapNs;

  /** Older times are not dates, but count from the start of a model's run. */
  public static final long FIRST_DATE_NS = 2 * Nanos.ofSeconds(Flights.MAX_MODEL_S);

  private PlainWriter() {}

  public static void write(Recording recording, Writer out) throws IOException {
    long endNs = recording.endNs() - recording.snapshotNs();
    out.write("id,time,lat,lon,alt_m\n");
    for (Track track : recording.tracks()) {
      String id = Text.csvCell(track.id());
      for (List<Waypoint> flight : track.flights()) {
        Waypoint last = null;
        for (Waypoint next : Flights.crop(flight, Long.MIN_VALUE, endNs)) {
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
    GeoPoint point = waypoint.point();
    return String.join(
        ",",
        id,
        timeNs < FIRST_DATE_NS ? decimal(timeNs, 9) : Instant.ofEpochSecond(0, timeNs).toString(),
        decimal(Math.round(point.latDeg() * 1e9), 9),
        decimal(Math.round(point.lonDeg() * 1e9), 9),
        decimal(Math.round(point.altM() * 1e4), 4) + "\n");
  }

  private static String decimal(long digits, int scale) {
    return BigDecimal.valueOf(digits, scale).stripTrailingZeros().toPlainString();
  }
}
