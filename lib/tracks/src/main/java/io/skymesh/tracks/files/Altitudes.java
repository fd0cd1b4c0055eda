package io.skymesh.tracks.files;

import io.skymesh.core.time.Nanos;
import java.util.stream.IntStream;

/** Fills in the altitudes that reports lack. */
final class Altitudes {
  /** A report in the air this near to one on the ground is about as high as the airfield. */
  private static final double THRESHOLD_M = 2_000;

  private static final long THRESHOLD_NS = 20 * Nanos.SECOND;
  private static final double AIRFIELD_M = 10_000;

  private Altitudes() {}

  static void fill(Series series, double defaultM, Findings findings) {
    int size = series.size();
    long missing = count(series);
    if (missing == 0) {
      return;
    }
    spreadAirfields(series, 0, 1);
    spreadAirfields(series, size - 1, -1);
    long assumed = 0;
    for (int i = 0; i < size; i++) {
      if (series.altM(i) == Series.GROUND) {
        series.setAltM(i, defaultM);
        assumed++;
      }
    }
    if (count(series) == size) {
      series.setAltM(0, defaultM);
      assumed = size;
    }
    interpolate(series);
    findings.add(Findings.Kind.ALTITUDE_ASSUMED, assumed);
    findings.add(Findings.Kind.ALTITUDE_FILLED, missing - assumed);
  }

  private static long count(Series series) {
    return IntStream.range(0, series.size()).filter(i -> !Double.isFinite(series.altM(i))).count();
  }

  /** Gives reports on the ground the altitude of the touch-down before, or the lift-off after. */
  private static void spreadAirfields(Series series, int first, int step) {
    int runway = -1;
    for (int i = first + step; i >= 0 && i < series.size(); i += step) {
      if (series.altM(i) != Series.GROUND) {
        runway = Double.isNaN(series.altM(i)) ? runway : -1;
        continue;
      }
      int before = i - step;
      if (runway < 0
          && Double.isFinite(series.altM(before))
          && Math.abs(series.timeNs(i) - series.timeNs(before)) <= THRESHOLD_NS
          && series.groundM(before, i) <= THRESHOLD_M) {
        runway = before;
      }
      if (runway >= 0 && series.groundM(runway, i) <= AIRFIELD_M) {
        series.setAltM(i, series.altM(runway));
      }
    }
  }

  private static void interpolate(Series series) {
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
