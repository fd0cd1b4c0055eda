package io.skymesh.scenario;

import java.util.List;

/** A condition in {@code expect}, which the run's own result must meet. */
public sealed interface Expectation {
  /** The fidelity verdicts, from best to worst. */
  List<String> VERDICTS = List.of("ok", "degraded", "invalid");

  /** The figure with a key must be between two limits, of which one may be infinite. */
  record Within(String figure, double min, double max) implements Expectation {}

  /** The fidelity verdict must be no worse than this one. */
  record Verdict(String worst) implements Expectation {}
}
