package io.skymesh.tracks.files;

import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds reports that an aircraft cannot have flown to. It drops only those that the rest of the
 * track contradicts, so a track that is fast throughout, such as a satellite's, stays whole.
 */
final class Jumps {
  /** Feeds round positions to a minute of arc, and two radars disagree by less. */
  private static final double SLACK_M = 3_000;

  private static final double VERTICAL_SLACK_M = 1_000;
  private static final int MAX_SPIKE_LENGTH = 3;

  /** A shorter track may be hand-written, and its jumps meant. */
  private static final int RECORDED_REPORTS = 20;

  private final Series series;
  private final double maxSpeedMps;
  private final long gapNs;
  private final boolean recorded;

  Jumps(Series series, double maxSpeedMps, long gapNs) {
    this.series = series;
    this.maxSpeedMps = maxSpeedMps;
    this.gapNs = gapNs;
    recorded = series.size() >= RECORDED_REPORTS;
  }

  /** Drops them from the series, and gives their number. */
  int drop() {
    int size = series.size();
    // A receiver without a fix may report zeros, which no one of its real positions leads to.
    int[] placed =
        IntStream.range(0, size)
            .filter(i -> series.point(i).latDeg() != 0 || series.point(i).lonDeg() != 0)
            .toArray();
    if (placed.length < size
        && placed.length >= 2
        && Arrays.stream(placed)
            .allMatch(i -> Math.hypot(series.point(i).latDeg(), series.point(i).lonDeg()) > 20)) {
      series.keep(placed);
    }
    int[] kept = new int[series.size()];
    int count = 0;
    for (int i = 0; i < kept.length; i++) {
      int last = count > 0 && isJoined(kept[count - 1], i) ? kept[count - 1] : -1;
      if (last < 0 ? isWildStart(i) : !isPossible(last, i) && isWild(kept, count, i)) {
        continue;
      }
      kept[count++] = i;
    }
    if (count < size) {
      series.keep(Arrays.copyOf(kept, count));
    }
    return size - count;
  }

  private boolean isWildStart(int i) {
    return isJoined(i, i + 1)
        && !isPossible(i, i + 1)
        && !isStep(i, i + 2)
        && isStep(i + 1, i + 2)
        && isStep(i + 2, i + 3);
  }

  private boolean isWild(int[] kept, int count, int i) {
    int last = kept[count - 1];
    int latest = last + 1 + (recorded ? MAX_SPIKE_LENGTH : 1);
    for (int back = i + 1; back <= Math.max(latest, i + 1) && isJoined(back - 1, back); back++) {
      if (isPossible(last, back) && !isPossible(back - 1, back)) {
        return true;
      }
    }
    boolean settled = count > 1 && isStep(kept[count - 2], last);
    // The next may be in reach of both, if it is late enough.
    return settled && (!isJoined(i, i + 1) || (isPossible(last, i + 1) && recorded));
  }

  /** Whether a new flight starts at a report. Impossible steps that remain are counted. */
  boolean startsFlight(int i, Findings findings) {
    if (!isJoined(i - 1, i)) {
      return true;
    }
    if (isPossible(i - 1, i)) {
      return false;
    }
    boolean splits = recorded && i > 1 && isStep(i - 2, i - 1) && isStep(i, i + 1);
    findings.add(splits ? Findings.Kind.SPLIT : Findings.Kind.TOO_FAST, 1);
    return splits;
  }

  private boolean isStep(int from, int to) {
    return isJoined(from, to) && isPossible(from, to);
  }

  private boolean isJoined(int from, int to) {
    return to < series.size() && series.timeNs(to) - series.timeNs(from) <= gapNs;
  }

  private boolean isPossible(int from, int to) {
    double reachM = maxSpeedMps * Nanos.toSeconds(series.timeNs(to) - series.timeNs(from));
    double climbM = Math.abs(series.altM(to) - series.altM(from));
    return series.groundM(from, to) <= SLACK_M + reachM
        && (!Double.isFinite(climbM) || climbM <= VERTICAL_SLACK_M + reachM / 4);
  }
}
