package io.skymesh.report.plot;

/**
 * What a plot measures, and the values that it can take.
 *
 * @param label its name and unit, such as "Mean delay (ms)"
 * @param min may be infinite, and so may {@code max}
 */
public record Measure(String label, double min, double max) {
  /** The lower end of an interval, cut at the least possible value. */
  public double low(Estimate estimate) {
    double end = estimate.mean() - estimate.reach();
    // A mean beyond a limit disproves the limit, and must not be hidden by it.
    return estimate.mean() < min ? end : Math.max(end, min);
  }

  /** The upper end of an interval, cut at the greatest possible value. */
  public double high(Estimate estimate) {
    double end = estimate.mean() + estimate.reach();
    return estimate.mean() > max ? end : Math.min(end, max);
  }

  /** Whether Student's interval reaches past the possible values. */
  public boolean cuts(Estimate estimate) {
    return low(estimate) > estimate.mean() - estimate.reach()
        || high(estimate) < estimate.mean() + estimate.reach();
  }

  boolean isRatio() {
    return min == 0 && max == 1;
  }
}
