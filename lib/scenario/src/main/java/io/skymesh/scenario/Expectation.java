package io.skymesh.scenario;

import java.util.List;

/** A condition in {@code expect} or {@code apps}, which the run's own result must meet. */
public sealed interface Expectation {
  /** The fidelity verdicts, from best to worst. */
  List<String> VERDICTS = List.of("ok", "degraded", "invalid");

  /** A figure that an application prints has this before its name. */
  String APP_PREFIX = "apps.";

  /** The pattern of the name that follows {@link #APP_PREFIX}. */
  String APP_FIGURE_NAME = "[A-Za-z]\\w{0,39}";

  /** A protocol's own counter has this before its name. */
  String COUNTER_PREFIX = "counters.";

  /** The figure that compares a run with one that takes the shortest paths. */
  String HOP_STRETCH = "hopStretch";

  /** The figure with a key must be between two limits, of which one may be infinite. */
  record Within(String figure, Selection selection, double min, double max)
      implements Expectation {}

  /** Every copy of the app with this name must succeed. */
  record AppSucceeds(String name) implements Expectation {}

  /** The fidelity verdict must be no worse than this one. */
  record Verdict(String worst) implements Expectation {}
}
