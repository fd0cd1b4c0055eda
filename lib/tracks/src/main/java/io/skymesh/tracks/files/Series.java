package io.skymesh.tracks.files;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;

/** One aircraft's reports, in columns, which takes 32 bytes each, or 40 with heading and speed. */
final class Series {
  /** The altitude of a report that says only that the aircraft has landed. NaN is none at all. */
  static final double GROUND = Double.NEGATIVE_INFINITY;

  /** What the silence between two reports means. */
  enum Kind {
    /** Ids come and go, and may be used again. */
    FEED(2 * Nanos.MINUTE),
    /** The file is of one flight, so a gap is a hole in the coverage. */
    ONE_FLIGHT(60 * Nanos.MINUTE),
    /** A model's or a plan's, which is exact and never ends. */
    MODEL(Long.MAX_VALUE);

    final long gapNs;

    Kind(long gapNs) {
      this.gapNs = gapNs;
    }
  }

  final Kind kind;

  /** Whether it is a whole table's, for want of an id column. */
  boolean nameless;

  private final Findings findings;
  private String callSign = "";
  private int size;
  private long[] timesNs = new long[2];
  private double[] latsDeg = new double[2];
  private double[] lonsDeg = new double[2];
  private double[] altsM = new double[2];
  private float[] headingsDeg = {};
  private float[] speedsMps = {};

  Series(Kind kind, Findings findings) {
    this.kind = kind;
    this.findings = findings;
  }

  void add(long timeNs, GeoPoint point) {
    findings.countReport();
    if (size == timesNs.length) {
      int room = size + size / 2;
      timesNs = Arrays.copyOf(timesNs, room);
      latsDeg = Arrays.copyOf(latsDeg, room);
      lonsDeg = Arrays.copyOf(lonsDeg, room);
      altsM = Arrays.copyOf(altsM, room);
    }
    timesNs[size] = timeNs;
    latsDeg[size] = point.latDeg();
    lonsDeg[size] = point.lonDeg();
    altsM[size++] = point.altM();
  }

  /** Sets the heading and speed of the last report. Either may be NaN. */
  void moves(double headingDeg, double speedMps) {
    widenMotion();
    headingsDeg[size - 1] = (float) headingDeg;
    speedsMps[size - 1] = (float) speedMps;
  }

  private void widenMotion() {
    int old = headingsDeg.length;
    if (old < size) {
      headingsDeg = Arrays.copyOf(headingsDeg, timesNs.length);
      speedsMps = Arrays.copyOf(speedsMps, timesNs.length);
      Arrays.fill(headingsDeg, old, timesNs.length, Float.NaN);
      Arrays.fill(speedsMps, old, timesNs.length, Float.NaN);
    }
  }

  void call(String sign) {
    if (!sign.isBlank() && !sign.equals(callSign)) {
      callSign = sign.strip();
    }
  }

  String callSign() {
    return callSign;
  }

  int size() {
    return size;
  }

  long timeNs(int i) {
    return timesNs[i];
  }

  GeoPoint point(int i) {
    return new GeoPoint(latsDeg[i], lonsDeg[i], altsM[i]);
  }

  double altM(int i) {
    return altsM[i];
  }

  void setAltM(int i, double altM) {
    altsM[i] = altM;
  }

  double headingDeg(int i) {
    return i < headingsDeg.length ? headingsDeg[i] : Double.NaN;
  }

  double speedMps(int i) {
    return i < speedsMps.length ? speedsMps[i] : Double.NaN;
  }

  /** The distance along the ground, good to a percent. */
  double groundM(int i, int j) {
    double northward = Math.sin(Math.toRadians(latsDeg[j] - latsDeg[i]) / 2);
    double eastward = Math.sin(Math.toRadians(lonsDeg[j] - lonsDeg[i]) / 2);
    double cosines = Math.cos(Math.toRadians(latsDeg[i])) * Math.cos(Math.toRadians(latsDeg[j]));
    return 2
        * Sphere.RADIUS_M
        * Math.asin(Math.min(1, Math.sqrt(northward * northward + cosines * eastward * eastward)));
  }

  LongSummaryStatistics span() {
    return Arrays.stream(timesNs, 0, size).summaryStatistics();
  }

  /** The indices in order of time; equal times keep their order. */
  int[] order() {
    int[] from = IntStream.range(0, size).toArray();
    if (IntStream.range(1, size).allMatch(i -> timesNs[i - 1] <= timesNs[i])) {
      return from;
    }
    // A merge sort, since the library sorts indices only when they are boxed.
    int[] into = new int[size];
    for (long run = 1; run < size; run *= 2) {
      for (long start = 0; start < size; start += 2 * run) {
        int middle = (int) Math.min(start + run, size);
        int end = (int) Math.min(start + 2 * run, size);
        int left = (int) start;
        int right = middle;
        for (int k = left; k < end; k++) {
          boolean takeLeft =
              right == end || (left < middle && timesNs[from[left]] <= timesNs[from[right]]);
          into[k] = from[takeLeft ? left++ : right++];
        }
      }
      int[] merged = into;
      into = from;
      from = merged;
    }
    return from;
  }

  /** Keeps these reports, in this order. */
  void keep(int[] indices) {
    if (headingsDeg.length > 0) {
      widenMotion();
      headingsDeg = pick(headingsDeg, indices);
      speedsMps = pick(speedsMps, indices);
    }
    long[] times = timesNs;
    timesNs = Arrays.stream(indices).mapToLong(i -> times[i]).toArray();
    latsDeg = pick(latsDeg, indices);
    lonsDeg = pick(lonsDeg, indices);
    altsM = pick(altsM, indices);
    size = indices.length;
  }

  private static double[] pick(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }

  private static float[] pick(float[] values, int[] indices) {
    float[] picked = new float[indices.length];
    for (int i = 0; i < indices.length; i++) {
      picked[i] = values[indices[i]];
    }
    return picked;
  }
}
