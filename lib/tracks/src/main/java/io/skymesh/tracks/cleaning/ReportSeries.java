package io.skymesh.tracks.cleaning;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.geo.Sphere;
import io.skymesh.tracks.recording.ImportDiagnostics;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The reports of one aircraft. They are stored in parallel arrays, so a report takes 32 bytes, or
 * 40 with its heading and speed.
 */
public final class ReportSeries implements TrackBuilder {
  private final TrackKind kind;
  private final ImportDiagnostics diagnostics;
  private @Nullable String mixedAircraftCause;
  private String callSign = "";
  private int size;
  private long[] timesNs = new long[2];
  private double[] latsDeg = new double[2];
  private double[] lonsDeg = new double[2];
  private double[] altsM = new double[2];
  private float[] headingsDeg = {};
  private float[] speedsMps = {};

  public ReportSeries(TrackKind kind, ImportDiagnostics diagnostics) {
    this.kind = kind;
    this.diagnostics = diagnostics;
  }

  public TrackKind kind() {
    return kind;
  }

  @Override
  public void requireOneAircraft(String cause) {
    mixedAircraftCause = cause;
  }

  /** The error for reports that prove to be of several aircraft, or null if the reports had ids. */
  @Nullable String mixedAircraftCause() {
    return mixedAircraftCause;
  }

  @Override
  public void sortByTime() {
    keep(indicesByTime());
  }

  @Override
  public void add(long timeNs, GeoPoint point) {
    ReportValues.checkPoint(point);
    if (timeNs < 0) {
      throw new BrokenRowException("a time of " + timeNs + " ns is before 1970");
    }
    diagnostics.countReport();
    if (size == timesNs.length) {
      int capacity = size + size / 2;
      timesNs = Arrays.copyOf(timesNs, capacity);
      latsDeg = Arrays.copyOf(latsDeg, capacity);
      lonsDeg = Arrays.copyOf(lonsDeg, capacity);
      altsM = Arrays.copyOf(altsM, capacity);
    }
    timesNs[size] = timeNs;
    latsDeg[size] = point.latDeg();
    lonsDeg[size] = point.lonDeg();
    altsM[size++] = point.altM();
  }

  @Override
  public void setVelocity(double headingDeg, double speedMps) {
    growVelocities();
    headingsDeg[size - 1] = (float) headingDeg;
    speedsMps[size - 1] = (float) speedMps;
  }

  private void growVelocities() {
    int old = headingsDeg.length;
    if (old < size) {
      headingsDeg = Arrays.copyOf(headingsDeg, timesNs.length);
      speedsMps = Arrays.copyOf(speedsMps, timesNs.length);
      Arrays.fill(headingsDeg, old, timesNs.length, Float.NaN);
      Arrays.fill(speedsMps, old, timesNs.length, Float.NaN);
    }
  }

  @Override
  public void setCallSign(String sign) {
    if (!sign.isBlank() && !sign.equals(callSign)) {
      callSign = sign.strip();
    }
  }

  public String callSign() {
    return callSign;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public long timeNs(int i) {
    return timesNs[i];
  }

  @Override
  public GeoPoint point(int i) {
    return new GeoPoint(latsDeg[i], lonsDeg[i], altsM[i]);
  }

  public double altM(int i) {
    return altsM[i];
  }

  void setAltM(int i, double altM) {
    altsM[i] = altM;
  }

  public double headingDeg(int i) {
    return i < headingsDeg.length ? headingsDeg[i] : Double.NaN;
  }

  public double speedMps(int i) {
    return i < speedsMps.length ? speedsMps[i] : Double.NaN;
  }

  /** The distance along the ground between two reports, accurate to one percent. */
  double groundM(int i, int j) {
    double northward = Math.sin(Math.toRadians(latsDeg[j] - latsDeg[i]) / 2);
    double eastward = Math.sin(Math.toRadians(lonsDeg[j] - lonsDeg[i]) / 2);
    double cosines = Math.cos(Math.toRadians(latsDeg[i])) * Math.cos(Math.toRadians(latsDeg[j]));
    return 2
        * Sphere.RADIUS_M
        * Math.asin(Math.min(1, Math.sqrt(northward * northward + cosines * eastward * eastward)));
  }

  public LongSummaryStatistics timeRange() {
    return Arrays.stream(timesNs, 0, size).summaryStatistics();
  }

  /** The indices in order of time; equal times keep their order. */
  int[] indicesByTime() {
    int[] from = IntStream.range(0, size).toArray();
    if (IntStream.range(1, size).allMatch(i -> timesNs[i - 1] <= timesNs[i])) {
      return from;
    }
    // This is a merge sort, because the JDK can sort indices by a key only if they are boxed.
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
      growVelocities();
      headingsDeg = select(headingsDeg, indices);
      speedsMps = select(speedsMps, indices);
    }
    long[] times = timesNs;
    timesNs = Arrays.stream(indices).mapToLong(i -> times[i]).toArray();
    latsDeg = select(latsDeg, indices);
    lonsDeg = select(lonsDeg, indices);
    altsM = select(altsM, indices);
    size = indices.length;
  }

  private static double[] select(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }

  private static float[] select(float[] values, int[] indices) {
    float[] selected = new float[indices.length];
    for (int i = 0; i < indices.length; i++) {
      selected[i] = values[indices[i]];
    }
    return selected;
  }
}
