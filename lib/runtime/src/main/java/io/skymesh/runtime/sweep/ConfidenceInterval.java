package io.skymesh.runtime.sweep;

import io.skymesh.core.Text;
import io.skymesh.report.plot.Estimate;
import java.util.Arrays;

/**
 * The mean of some samples, and half the width of its 95% interval by Student's t. The mean of no
 * samples is NaN, and so is the width for fewer than two.
 */
record ConfidenceInterval(double mean, double halfWidth, int count) {
  /** The significant digits of a table, unless it needs more to tell means apart. */
  static final int DIGITS = 4;

  /** The 97.5% quantiles of Student's t for 1, 2, 3... degrees of freedom. */
  private static final double[] QUANTILES = {
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262
  };

  static ConfidenceInterval of(double[] samples) {
    // Summing equal samples can round, which would give them a spread.
    double mean =
        Arrays.stream(samples).distinct().count() == 1
            ? samples[0]
            : Arrays.stream(samples).average().orElse(Double.NaN);
    int degreesOfFreedom = samples.length - 1;
    if (degreesOfFreedom <= 0) {
      return new ConfidenceInterval(mean, Double.NaN, samples.length);
    }
    double variance =
        Arrays.stream(samples).map(sample -> (sample - mean) * (sample - mean)).sum()
            / degreesOfFreedom;
    // Beyond the table, this approximation is accurate to 0.001.
    double quantile =
        degreesOfFreedom <= QUANTILES.length
            ? QUANTILES[degreesOfFreedom - 1]
            : 1.96 + 2.372 / degreesOfFreedom + 3.1 / degreesOfFreedom / degreesOfFreedom;
    return new ConfidenceInterval(
        mean, quantile * Math.sqrt(variance / samples.length), samples.length);
  }

  boolean excludesZero() {
    return Math.abs(mean) > halfWidth;
  }

  Estimate estimate(boolean degraded) {
    return new Estimate(mean, halfWidth, count, degraded);
  }

  /** Formats the interval, and names the number of samples if that is less than {@code runs}. */
  String text(int runs, int digits) {
    if (Double.isNaN(mean)) {
      return "-";
    }
    // Extra digits are there to tell means apart, so a wide interval must not use them up.
    boolean byMean = Double.isNaN(halfWidth) || (digits > DIGITS && mean != 0);
    double size = Math.max(Math.abs(mean), byMean ? 0 : halfWidth);
    String pattern =
        "%."
            + (size == 0 ? 0 : Math.clamp(digits - 1 - (long) Math.floor(Math.log10(size)), 0, 12))
            + "f";
    return Text.format(pattern, mean)
        + (Double.isNaN(halfWidth) ? "" : " +- " + Text.format(pattern, halfWidth))
        + (count < runs ? " (n=" + count + ")" : "");
  }
}
