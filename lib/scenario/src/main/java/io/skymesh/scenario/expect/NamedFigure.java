package io.skymesh.scenario.expect;

import io.skymesh.scenario.ExpectableFigure;
import io.skymesh.scenario.Expectation;

/** A figure that the report does not declare, because an app or a protocol names it. */
record NamedFigure(String key, String title, Extent extent, boolean moreIsBetter)
    implements ExpectableFigure {
  private static final double MAX_SIZE = 1e18;

  static final NamedFigure HOP_STRETCH =
      new NamedFigure(
          Expectation.HOP_STRETCH,
          "hops, divided by those of the shortest paths",
          Extent.RUN,
          false);

  static NamedFigure ofApp(String name) {
    return new NamedFigure(
        Expectation.APP_PREFIX + name, "a figure that an app prints", Extent.RUN, true);
  }

  static NamedFigure ofCounter(String name) {
    return new NamedFigure(
        Expectation.COUNTER_PREFIX + name, "a protocol's own counter", Extent.SPAN, true);
  }

  @Override
  public double min() {
    return -MAX_SIZE;
  }

  @Override
  public double max() {
    return MAX_SIZE;
  }
}
