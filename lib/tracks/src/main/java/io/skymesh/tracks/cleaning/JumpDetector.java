package io.skymesh.tracks.cleaning;

import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.recording.ImportDiagnostics;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds reports that an aircraft cannot have flown to. It drops only those that the rest of the
 * track contradicts, so a track that is fast throughout, such as a satellite's, stays whole.
 */
final class JumpDetector {
  /**
   * Feeds round positions to a minute of arc, and two radars disagree by less than this distance.
   */
  private static final double TOLERANCE_M = 3_000;

  private static final double VERTICAL_TOLERANCE_M = 1_000;
  private static final int MAX_SPIKE_LENGTH = 3;

  /** A shorter track may have been written by hand, so its jumps may be intended. */
  private static final int MIN_RECORDED_REPORTS = 20;

  private final ReportSeries series;
  private final double maxSpeedMps;
  private final long gapNs;
  private final boolean recorded;

  JumpDetector(ReportSeries series, double maxSpeedMps, long gapNs) {
    this.series = series;
    this.maxSpeedMps = maxSpeedMps;
    this.gapNs = gapNs;
    recorded = series.size() >= MIN_RECORDED_REPORTS;
  }

  /** Drops the outliers from the series, and returns their number. */
  int dropOutliers() {
    int size = series.size();
    // A receiver without a fix may report 0, 0. Such reports are dropped if all others are far
    // from there.
    int[] withFix =
        IntStream.range(0, size)
            .filter(i -> series.point(i).latDeg() != 0 || series.point(i).lonDeg() != 0)
            .toArray();
    if (withFix.length < size
        && withFix.length >= 2
        && Arrays.stream(withFix)
            .allMatch(i -> Math.hypot(series.point(i).latDeg(), series.point(i).lonDeg()) > 20)) {
      series.keep(withFix);
    }
    int[] kept = new int[series.size()];
    int count = 0;
    for (int i = 0; i < kept.length; i++) {
      int last = count > 0 && isWithinGap(kept[count - 1], i) ? kept[count - 1] : -1;
      if (last < 0 ? isOutlierAtStart(i) : !isPossible(last, i) && isOutlier(kept, count, i)) {
        continue;
      }
      kept[count++] = i;
    }
    if (count < size) {
      series.keep(Arrays.copyOf(kept, count));
    }
    return size - count;
  }

  private boolean isOutlierAtStart(int i) {
    return isWithinGap(i, i + 1)
        && !isPossible(i, i + 1)
        && !isValidStep(i, i + 2)
        && isValidStep(i + 1, i + 2)
        && isValidStep(i + 2, i + 3);
  }

  private boolean isOutlier(int[] kept, int count, int i) {
    int last = kept[count - 1];
    int latest = last + 1 + (recorded ? MAX_SPIKE_LENGTH : 1);
    for (int back = i + 1; back <= Math.max(latest, i + 1) && isWithinGap(back - 1, back); back++) {
      if (isPossible(last, back) && !isPossible(back - 1, back)) {
        return true;
      }
    }
    boolean lastIsTrusted = count > 1 && isValidStep(kept[count - 2], last);
    // A next report that comes late enough is within reach of both the outlier and the report
    // before it.
    return lastIsTrusted && (!isWithinGap(i, i + 1) || (isPossible(last, i + 1) && recorded));
  }

  /** Whether a new flight starts at a report. Impossible steps that remain are counted. */
  boolean startsFlight(int i, ImportDiagnostics diagnostics) {
    if (!isWithinGap(i - 1, i)) {
      return true;
    }
    if (isPossible(i - 1, i)) {
      return false;
    }
    boolean splits = recorded && i > 1 && isValidStep(i - 2, i - 1) && isValidStep(i, i + 1);
    diagnostics.add(splits ? ImportDiagnostics.Kind.SPLIT : ImportDiagnostics.Kind.TOO_FAST, 1);
    return splits;
  }

  private boolean isValidStep(int from, int to) {
    return isWithinGap(from, to) && isPossible(from, to);
  }

  private boolean isWithinGap(int from, int to) {
    return to < series.size() && series.timeNs(to) - series.timeNs(from) <= gapNs;
  }

  private boolean isPossible(int from, int to) {
    double reachM = maxSpeedMps * Nanos.toSeconds(series.timeNs(to) - series.timeNs(from));
    double climbM = Math.abs(series.altM(to) - series.altM(from));
    return series.groundM(from, to) <= TOLERANCE_M + reachM
        && (!Double.isFinite(climbM) || climbM <= VERTICAL_TOLERANCE_M + reachM / 4);
  }
}
