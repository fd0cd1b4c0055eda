package io.skymesh.runtime.sweep;

import io.skymesh.core.Text;
import java.util.Arrays;

/** The mean of some samples, and half the width of its 95% interval by Student's t. */
record ConfidenceInterval(double mean, double halfWidth) {
  /** The 97.5% quantiles of Student's t for 1, 2, 3... degrees of freedom. */
  private static final double[] QUANTILES = {
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262
  };

  static ConfidenceInterval of(double[] samples) {
    double mean = Arrays.stream(samples).average().orElse(Double.NaN);
    int degreesOfFreedom = samples.length - 1;
    if (degreesOfFreedom <= 0) {
      return new ConfidenceInterval(mean, Double.NaN);
    }
    double variance =
        Arrays.stream(samples).map(sample -> (sample - mean) * (sample - mean)).sum()
            / degreesOfFreedom;
    // Beyond the table, this approximation is accurate to 0.001.
    double quantile =
        degreesOfFreedom <= QUANTILES.length
            ? QUANTILES[degreesOfFreedom - 1]
            : 1.96 + 2.372 / degreesOfFreedom + 3.1 / degreesOfFreedom / degreesOfFreedom;
    return new ConfidenceInterval(mean, quantile * Math.sqrt(variance / samples.length));
  }

  /** Formats the interval with four significant digits of the mean. */
  String text() {
    if (Double.isNaN(mean)) {
      return "-";
    }
    String pattern =
        "%."
            + Math.clamp(3 - (long) Math.floor(Math.log10(Math.max(Math.abs(mean), 1e-3))), 0, 6)
            + "f";
    return Text.format(pattern, mean)
        + (Double.isNaN(halfWidth) ? "" : " +- " + Text.format(pattern, halfWidth));
  }
}
