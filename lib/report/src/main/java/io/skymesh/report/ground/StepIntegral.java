package io.skymesh.report.ground;

import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.TimeSpan;
import java.util.List;

/**
 * Integrates a quantity that changes in steps, over each of some spans of time. The steps may come
 * in any order, as the events of different nodes do.
 */
final class StepIntegral {
  private final List<TimeSpan> spans;

  /** For each span, the integral in value times nanoseconds if no further step comes. */
  private final double[] sums;

  private double value;

  StepIntegral(List<TimeSpan> spans) {
    this.spans = spans;
    sums = new double[spans.size()];
  }

  double value() {
    return value;
  }

  void add(long timeNs, double step) {
    if (step != 0) {
      value += step;
      for (int span = 0; span < sums.length; span++) {
        sums[span] += step * restNs(span, timeNs);
      }
    }
  }

  /** Only for a quantity whose changes come in order of time. */
  void set(long timeNs, double newValue) {
    add(timeNs, newValue - value);
  }

  /** The integral in value times seconds, over a span but only up to a time after the last step. */
  double over(int span, long untilNs) {
    return Math.max(sums[span] - value * restNs(span, untilNs), 0) / Nanos.SECOND;
  }

  private long restNs(int span, long fromNs) {
    TimeSpan whole = spans.get(span);
    return Math.clamp(whole.endNs() - fromNs, 0, Math.max(whole.lengthNs(), 0));
  }
}
