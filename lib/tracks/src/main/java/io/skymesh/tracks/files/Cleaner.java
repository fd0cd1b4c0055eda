package io.skymesh.tracks.files;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/** Turns an aircraft's reports into flights. */
final class Cleaner {
  private static final long RECKONING_STEP_NS = Nanos.MINUTE;

  /** Rounded positions give a poor velocity over less. */
  private static final long BASELINE_NS = 30 * Nanos.SECOND;

  private final ImportOptions options;
  private final Findings findings;

  Cleaner(ImportOptions options, Findings findings) {
    this.options = options;
    this.findings = findings;
  }

  /** Sorts them, drops repeats and jumps, and fills in altitudes. */
  void clean(String id, Series series) {
    int size = series.size();
    int[] order = series.order();
    int count = 0;
    long doubts = 0;
    for (int i = 0; i < size; i++) {
      if (i + 1 == size || series.timeNs(order[i]) != series.timeNs(order[i + 1])) {
        order[count++] = order[i];
      } else if (series.groundM(order[i], order[i + 1]) == 0) {
        findings.add(Findings.Kind.REPEATED, 1);
      } else {
        findings.add(Findings.Kind.CONFLICTING, 1);
        doubts += series.groundM(order[i], order[i + 1]) > 100 ? 1 : 0;
      }
    }
    series.keep(count == size ? order : Arrays.copyOf(order, count));
    if (series.kind != Series.Kind.MODEL) {
      int dropped = jumps(series).drop();
      findings.add(Findings.Kind.JUMPS, dropped);
      doubts += dropped;
    }
    if (series.nameless && doubts > 1 && doubts * 5 > size) {
      throw new BadInputException(
          "track "
              + Text.quote(id)
              + ": its file has no id column of a known name, and its rows are not of one aircraft;"
              + " give "
              + options.hint("columns", "id=NAME"));
    }
    Altitudes.fill(series, options.altM(), findings);
  }

  private Jumps jumps(Series series) {
    long gapNs = options.gapNs() > 0 ? options.gapNs() : series.kind.gapNs;
    return new Jumps(series, options.maxSpeedMps(), Math.max(gapNs, options.reckonNs()));
  }

  /**
   * The flights of a clean series.
   *
   * @param zeroNs what their times count from
   */
  List<List<Waypoint>> flights(Series series, long zeroNs) {
    List<Waypoint> all =
        Flights.view(series.size(), i -> new Waypoint(series.timeNs(i) - zeroNs, series.point(i)));
    if (series.kind == Series.Kind.MODEL) {
      return List.of(
          Flights.join(all, List.of(new Waypoint(Track.FOREVER_NS, all.getLast().point()))));
    }
    Jumps jumps = jumps(series);
    List<List<Waypoint>> flights = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= series.size(); i++) {
      if (i == series.size() || jumps.startsFlight(i, findings)) {
        List<Waypoint> flight = all.subList(start, i);
        long spanNs =
            i == series.size()
                ? options.reckonNs()
                : Math.min(options.reckonNs(), series.timeNs(i) - series.timeNs(i - 1) - 1);
        flights.add(
            spanNs > 0
                ? Flights.join(
                    flight,
                    reckon(flight, series.headingDeg(i - 1), series.speedMps(i - 1), spanNs))
                : flight);
        start = i;
      }
    }
    return flights;
  }

  /** Flies on level along a geodesic, as last reported or else as the last reports show. */
  private List<Waypoint> reckon(
      List<Waypoint> flight, double headingDeg, double speedMps, long spanNs) {
    Waypoint last = flight.getLast();
    GeoPoint end = last.point();
    if (Math.abs(headingDeg) <= 360 && speedMps >= 0 && speedMps <= options.maxSpeedMps()) {
      return Flights.view(
          (int) Math.ceilDiv(spanNs, RECKONING_STEP_NS),
          i -> {
            long afterNs = Math.min((i + 1) * RECKONING_STEP_NS, spanNs);
            GeodesicData way =
                Geodesic.WGS84.Direct(
                    end.latDeg(), end.lonDeg(), headingDeg, speedMps * Nanos.toSeconds(afterNs));
            return new Waypoint(
                last.timeNs() + afterNs, new GeoPoint(way.lat2, way.lon2, end.altM()));
          });
    }
    int earlier = Math.max(flight.size() - 2, 0);
    while (earlier > 0 && last.timeNs() - flight.get(earlier).timeNs() < BASELINE_NS) {
      earlier--;
    }
    Waypoint from = flight.get(earlier);
    GeodesicData leg =
        Geodesic.WGS84.Inverse(
            from.point().latDeg(), from.point().lonDeg(), end.latDeg(), end.lonDeg());
    double flownMps = leg.s12 / Nanos.toSeconds(last.timeNs() - from.timeNs());
    if (flownMps <= options.maxSpeedMps()) {
      return reckon(flight, leg.azi2, flownMps, spanNs);
    }
    findings.add(Findings.Kind.NOT_RECKONED, 1);
    return List.of();
  }
}
