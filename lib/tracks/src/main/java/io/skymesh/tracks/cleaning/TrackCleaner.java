package io.skymesh.tracks.cleaning;

import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.recording.ImportDiagnostics;
import io.skymesh.tracks.recording.WaypointLists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/** Turns an aircraft's reports into flights. */
public final class TrackCleaner {
  private static final long RECKONING_STEP_NS = Nanos.MINUTE;

  /** Over a shorter time, rounded positions give a poor estimate of the velocity. */
  private static final long MIN_BASELINE_NS = 30 * Nanos.SECOND;

  private final ImportOptions options;
  private final ImportDiagnostics diagnostics;

  public TrackCleaner(ImportOptions options, ImportDiagnostics diagnostics) {
    this.options = options;
    this.diagnostics = diagnostics;
  }

  /** Sorts the reports, drops repeats and jumps, and fills in altitudes. */
  public void clean(String id, ReportSeries series) {
    int size = series.size();
    int[] order = series.indicesByTime();
    int count = 0;
    long contradictions = 0;
    for (int i = 0; i < size; i++) {
      if (i + 1 == size || series.timeNs(order[i]) != series.timeNs(order[i + 1])) {
        order[count++] = order[i];
      } else if (series.groundM(order[i], order[i + 1]) == 0) {
        diagnostics.add(ImportDiagnostics.Kind.REPEATED, 1);
      } else {
        diagnostics.add(ImportDiagnostics.Kind.CONFLICTING, 1);
        contradictions += series.groundM(order[i], order[i + 1]) > 100 ? 1 : 0;
      }
    }
    series.keep(count == size ? order : Arrays.copyOf(order, count));
    if (series.kind() != TrackKind.MODEL) {
      int dropped = jumpDetector(series).dropOutliers();
      diagnostics.add(ImportDiagnostics.Kind.JUMPS, dropped);
      contradictions += dropped;
    }
    if (series.mixedAircraftCause() != null && contradictions > 1 && contradictions * 5 > size) {
      throw new BadInputException("track " + Text.quote(id) + ": " + series.mixedAircraftCause());
    }
    AltitudeFiller.fill(series, options.altM(), diagnostics);
  }

  private JumpDetector jumpDetector(ReportSeries series) {
    long gapNs = options.gapNs() > 0 ? options.gapNs() : series.kind().maxGapNs();
    return new JumpDetector(series, options.maxSpeedMps(), Math.max(gapNs, options.reckonNs()));
  }

  /**
   * Divides a clean series into flights.
   *
   * @param zeroNs the time that becomes time 0 of the flights
   */
  public List<List<Waypoint>> flights(ReportSeries series, long zeroNs) {
    List<Waypoint> all =
        WaypointLists.view(
            series.size(), i -> new Waypoint(series.timeNs(i) - zeroNs, series.point(i)));
    if (series.kind() == TrackKind.MODEL) {
      return List.of(
          WaypointLists.join(all, List.of(new Waypoint(Track.FOREVER_NS, all.getLast().point()))));
    }
    JumpDetector jumpDetector = jumpDetector(series);
    List<List<Waypoint>> flights = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= series.size(); i++) {
      if (i == series.size() || jumpDetector.startsFlight(i, diagnostics)) {
        List<Waypoint> flight = all.subList(start, i);
        long spanNs =
            i == series.size()
                ? options.reckonNs()
                : Math.min(options.reckonNs(), series.timeNs(i) - series.timeNs(i - 1) - 1);
        flights.add(
            spanNs > 0
                ? WaypointLists.join(
                    flight,
                    deadReckon(flight, series.headingDeg(i - 1), series.speedMps(i - 1), spanNs))
                : flight);
        start = i;
      }
    }
    return flights;
  }

  /**
   * Extends a flight along a geodesic at a constant altitude. It uses the reported heading and
   * speed, or else estimates them from the last reports.
   */
  private List<Waypoint> deadReckon(
      List<Waypoint> flight, double headingDeg, double speedMps, long spanNs) {
    Waypoint last = flight.getLast();
    GeoPoint end = last.point();
    if (Math.abs(headingDeg) <= 360 && speedMps >= 0 && speedMps <= options.maxSpeedMps()) {
      return WaypointLists.view(
          (int) Math.ceilDiv(spanNs, RECKONING_STEP_NS),
          i -> {
            long afterNs = Math.min((i + 1) * RECKONING_STEP_NS, spanNs);
            GeodesicData geodesic =
                Geodesic.WGS84.Direct(
                    end.latDeg(), end.lonDeg(), headingDeg, speedMps * Nanos.toSeconds(afterNs));
            return new Waypoint(
                last.timeNs() + afterNs, new GeoPoint(geodesic.lat2, geodesic.lon2, end.altM()));
          });
    }
    int earlier = Math.max(flight.size() - 2, 0);
    while (earlier > 0 && last.timeNs() - flight.get(earlier).timeNs() < MIN_BASELINE_NS) {
      earlier--;
    }
    Waypoint from = flight.get(earlier);
    GeodesicData leg =
        Geodesic.WGS84.Inverse(
            from.point().latDeg(), from.point().lonDeg(), end.latDeg(), end.lonDeg());
    double flownMps = leg.s12 / Nanos.toSeconds(last.timeNs() - from.timeNs());
    if (flownMps <= options.maxSpeedMps()) {
      return deadReckon(flight, leg.azi2, flownMps, spanNs);
    }
    diagnostics.add(ImportDiagnostics.Kind.NOT_RECKONED, 1);
    return List.of();
  }
}
