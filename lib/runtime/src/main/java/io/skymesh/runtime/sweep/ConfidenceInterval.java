package io.skymesh.runtime.sweep;

import io.skymesh.core.Text;
import java.util.Arrays;

/** The mean of some samples, and half the width of its 95% interval by Student's t. */
record ConfidenceInterval(double mean, double half) {
  /** By degrees of freedom, from 1. */
  private static final double[] QUANTILES = {
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262
  };

  static ConfidenceInterval of(double[] samples) {
    double mean = Arrays.stream(samples).average().orElse(Double.NaN);
    int freedom = samples.length - 1;
    if (freedom <= 0) {
      return new ConfidenceInterval(mean, Double.NaN);
    }
    double variance =
        Arrays.stream(samples).map(sample -> (sample - mean) * (sample - mean)).sum() / freedom;
    // Beyond the table, this series is good to 0.001.
    double quantile =
        freedom <= QUANTILES.length
            ? QUANTILES[freedom - 1]
            : 1.96 + 2.372 / freedom + 3.1 / freedom / freedom;
    return new ConfidenceInterval(mean, quantile * Math.sqrt(variance / samples.length));
  }

  /** To four digits of the mean. */
  String text() {
    if (Double.isNaN(mean)) {
      return "-";
    }
    String pattern =
        "%."
            + Math.clamp(3 - (long) Math.floor(Math.log10(Math.max(Math.abs(mean), 1e-3))), 0, 6)
            + "f";
    return Text.format(pattern, mean)
        + (Double.isNaN(half) ? "" : " +- " + Text.format(pattern, half));
  }
}
