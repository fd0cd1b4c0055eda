package io.skymesh.tracks.files;

import io.skymesh.api.mobility.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.util.HashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the readers of all formats put what they find. */
final class Reports {
  static final double FOOT_M = 0.3048;
  static final double KNOT_MPS = 1852 / 3600.0;

  private static final int MAX_AIRCRAFT = 1_000_000;
  private static final double MAX_DISTANCE_M = 1e7;

  private final ImportOptions options;
  private final Findings findings;
  private final Calendar calendar;
  private final Times times;
  private final Map<String, Series> byId = new HashMap<>();
  private final Map<String, Integer> namesakes = new HashMap<>();
  private final Map<String, Long> endsNs = new HashMap<>();
  private String columns = "";
  private boolean flat;

  Reports(ImportOptions options, Calendar.@Nullable Order dates) {
    this.options = options;
    findings = new Findings(options.strict());
    calendar = new Calendar(options.zone(), dates, options.dates() != null);
    times = new Times(calendar);
  }

  /** Checks a position. The altitude may be {@link Series#GROUND} or NaN. */
  static GeoPoint point(double latDeg, double lonDeg, double altM) {
    check("lat", latDeg, -90, 90);
    check("lon", lonDeg, -180, 360);
    if (altM != Series.GROUND && !Double.isNaN(altM)) {
      check("the altitude in metres", altM, Track.MIN_ALT_M, Track.MAX_ALT_M);
    }
    return new GeoPoint(latDeg, lonDeg, altM);
  }

  static void check(String what, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new BrokenRow(
          Text.format("%s %s is not between %.0f and %.0f", what, value, least, most));
    }
  }

  static double checkFlat(String what, double valueM) {
    check(what, valueM, -MAX_DISTANCE_M, MAX_DISTANCE_M);
    return valueM;
  }

  /** Lays a flat position around the origin. Its height counts from the default altitude. */
  GeoPoint flat(double xM, double yM, double zM) {
    flat = true;
    GeoPoint point =
        options
            .origin()
            .place(
                checkFlat("x", xM),
                checkFlat("y", yM),
                options.altM() + (Double.isNaN(zM) ? 0 : zM));
    return point(point.latDeg(), point.lonDeg(), point.altM());
  }

  /** The reports so far of the aircraft with an id. */
  Series series(String id, Series.Kind kind) {
    Series series = byId.get(id);
    if (series == null) {
      String fault = Track.idFault(id);
      if (fault != null) {
        throw new BrokenRow(fault);
      }
      series = unnamed(kind);
      put(id, series);
    }
    return series;
  }

  Series unnamed(Series.Kind kind) {
    return new Series(kind, findings);
  }

  /**
   * Takes a whole track under a name that need not be unique. It continues an earlier one of that
   * name that has ended; otherwise it is another aircraft's, and gets a number.
   */
  void adopt(String name, Series track) {
    if (track.size() == 0) {
      return;
    }
    String id = asId(name);
    Series earlier = byId.get(id);
    LongSummaryStatistics span = track.span();
    if (earlier != null
        && track.kind != Series.Kind.MODEL
        && endsNs.getOrDefault(id, Long.MAX_VALUE) <= span.getMin()) {
      for (int i = 0; i < track.size(); i++) {
        earlier.add(track.timeNs(i), track.point(i));
        if (options.reckonNs() > 0) {
          earlier.moves(track.headingDeg(i), track.speedMps(i));
        }
      }
      findings.note(
          "tracks named "
              + Text.quote(id)
              + " follow each other in time, and are taken for one aircraft");
    } else {
      for (String taken = id; byId.containsKey(id); ) {
        id = taken + "-" + (namesakes.merge(taken, 1, Integer::sum) + 1);
      }
      track.call(track.callSign().isEmpty() ? name : track.callSign());
      put(id, track);
    }
    endsNs.put(id, span.getMax());
  }

  /** Makes an id of any text, with room for a number. */
  static String asId(String name) {
    String text = Text.printable(name.replaceAll("\\s+", " ")).strip();
    return text.isBlank() ? "track" : text.substring(0, Math.min(text.length(), 56)).strip();
  }

  private void put(String id, Series series) {
    if (byId.size() == MAX_AIRCRAFT) {
      throw new BadInputException(Text.format("over the limit of %,d aircraft", MAX_AIRCRAFT));
    }
    byId.put(id, series);
  }

  void describeColumns(String map) {
    columns = columns.isEmpty() ? map : columns;
  }

  String columns() {
    return columns;
  }

  boolean isFlat() {
    return flat;
  }

  Map<String, Series> byId() {
    return byId;
  }

  ImportOptions options() {
    return options;
  }

  Findings findings() {
    return findings;
  }

  Calendar calendar() {
    return calendar;
  }

  Times times() {
    return times;
  }
}
