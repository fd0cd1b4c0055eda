package io.skymesh.tracks.cleaning;

import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.recording.ImportDiagnostics;
import java.util.stream.IntStream;

/** Fills in the altitudes that reports lack. */
final class AltitudeFiller {
  /**
   * An airborne report that is this near to a report on the ground has about the airfield's
   * altitude.
   */
  private static final double MAX_RUNWAY_DISTANCE_M = 2_000;

  private static final long MAX_RUNWAY_DELAY_NS = 20 * Nanos.SECOND;
  private static final double AIRFIELD_RADIUS_M = 10_000;

  private AltitudeFiller() {}

  static void fill(ReportSeries series, double defaultM, ImportDiagnostics diagnostics) {
    int size = series.size();
    long missing = countMissing(series);
    if (missing == 0) {
      return;
    }
    fillFromRunway(series, 0, 1);
    fillFromRunway(series, size - 1, -1);
    long assumed = 0;
    for (int i = 0; i < size; i++) {
      if (series.altM(i) == ReportValues.ON_GROUND) {
        series.setAltM(i, defaultM);
        assumed++;
      }
    }
    if (countMissing(series) == size) {
      series.setAltM(0, defaultM);
      assumed = size;
    }
    interpolate(series);
    diagnostics.add(ImportDiagnostics.Kind.ALTITUDE_ASSUMED, assumed);
    diagnostics.add(ImportDiagnostics.Kind.ALTITUDE_FILLED, missing - assumed);
  }

  private static long countMissing(ReportSeries series) {
    return IntStream.range(0, series.size()).filter(i -> !Double.isFinite(series.altM(i))).count();
  }

  /** Gives reports on the ground the altitude of the touch-down before, or the lift-off after. */
  private static void fillFromRunway(ReportSeries series, int first, int step) {
    int runway = -1;
    for (int i = first + step; i >= 0 && i < series.size(); i += step) {
      if (series.altM(i) != ReportValues.ON_GROUND) {
        runway = Double.isNaN(series.altM(i)) ? runway : -1;
        continue;
      }
      int before = i - step;
      if (runway < 0
          && Double.isFinite(series.altM(before))
          && Math.abs(series.timeNs(i) - series.timeNs(before)) <= MAX_RUNWAY_DELAY_NS
          && series.groundM(before, i) <= MAX_RUNWAY_DISTANCE_M) {
        runway = before;
      }
      if (runway >= 0 && series.groundM(runway, i) <= AIRFIELD_RADIUS_M) {
        series.setAltM(i, series.altM(runway));
      }
    }
  }

  private static void interpolate(ReportSeries series) {
    int before = -1;
    for (int after = 0; after <= series.size(); after++) {
      if (after < series.size() && Double.isNaN(series.altM(after))) {
        continue;
      }
      int from = before < 0 ? after : before;
      int to = after == series.size() ? before : after;
      for (int i = before + 1; i < after; i++) {
        double share =
            from == to
                ? 0
                : (double) (series.timeNs(i) - series.timeNs(from))
                    / (series.timeNs(to) - series.timeNs(from));
        series.setAltM(i, series.altM(from) + share * (series.altM(to) - series.altM(from)));
      }
      before = after;
    }
  }
}
