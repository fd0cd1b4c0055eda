package io.skymesh.report.plot;

/**
 * A mean over some runs.
 *
 * @param mean NaN if no run had a value
 * @param halfWidth half the width of the 95% confidence interval; NaN if there is none
 * @param count the number of runs that had a value
 * @param degraded whether any of those runs had the verdict {@code degraded}
 */
public record Estimate(double mean, double halfWidth, int count, boolean degraded) {
  /** Marks a mean that includes degraded runs. */
  public static final String DEGRADED_SIGN = "†";

  public boolean isKnown() {
    return Double.isFinite(mean);
  }

  public boolean hasInterval() {
    return Double.isFinite(halfWidth);
  }

  /** How far the interval reaches from the mean, which is 0 if there is no interval. */
  double reach() {
    return hasInterval() ? halfWidth : 0;
  }
}
