package io.skymesh.bench;

import io.skymesh.core.Words;
import java.util.Arrays;

/** The mean of some samples, and half the width of its 95% interval by Student's t. */
record Interval(double mean, double half) {
  /** By degrees of freedom, from 1. */
  private static final double[] QUANTILES = {
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262
  };

  static Interval of(double[] samples) {
    double mean = Arrays.stream(samples).average().orElseThrow();
    int freedom = samples.length - 1;
    if (freedom == 0) {
      return new Interval(mean, Double.NaN);
    }
    double variance =
        Arrays.stream(samples).map(sample -> (sample - mean) * (sample - mean)).sum() / freedom;
    // Beyond the table, this series is good to 0.001.
    double quantile =
        freedom <= QUANTILES.length
            ? QUANTILES[freedom - 1]
            : 1.96 + 2.372 / freedom + 3.1 / freedom / freedom;
    return new Interval(mean, quantile * Math.sqrt(variance / samples.length));
  }

  String text(int decimals) {
    String pattern = "%." + decimals + "f";
    return Words.format(pattern, mean)
        + (Double.isNaN(half) ? "" : " +- " + Words.format(pattern, half));
  }
}
