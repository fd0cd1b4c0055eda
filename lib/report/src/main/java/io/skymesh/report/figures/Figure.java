package io.skymesh.report.figures;

import io.skymesh.core.metrics.Counter;
import io.skymesh.report.Report;
import io.skymesh.scenario.ExpectableFigure;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;

/**
 * A single number that describes a run. Sweeps compare figures, and {@code expect} sets limits for
 * them. {@link Figures} declares them all.
 *
 * @param key the figure's column in sweeps, which is also its key in {@code expect}; it ends in the
 *     figure's unit, if there is one
 * @param label its name and unit for an axis or a column, such as "Mean delay (ms)"
 * @param formula gives NaN if there is nothing to measure
 * @param printedIf a sweep prints the figure unasked if any run's value passes this test
 */
public record Figure(
    String key,
    String title,
    String label,
    Counter.Better better,
    Extent extent,
    double min,
    double max,
    ToDoubleFunction<Measurement> formula,
    DoublePredicate printedIf)
    implements ExpectableFigure {

  /** A figure of any flows that is never negative, and that a sweep prints only on request. */
  static Figure of(
      String key, String title, Counter.Better better, ToDoubleFunction<Measurement> formula) {
    String label = Character.toUpperCase(title.charAt(0)) + title.substring(1);
    return new Figure(
        key, title, label, better, Extent.FLOW, 0, Integer.MAX_VALUE, formula, _ -> false);
  }

  /** Replaces the label, which is otherwise the title. That suits a count of things. */
  Figure labelled(String nameAndUnit) {
    return new Figure(key, title, nameAndUnit, better, extent, min, max, formula, printedIf);
  }

  Figure between(double lowest, double highest) {
    return new Figure(key, title, label, better, extent, lowest, highest, formula, printedIf);
  }

  Figure onlyOf(Extent narrowest) {
    return new Figure(key, title, label, better, narrowest, min, max, formula, printedIf);
  }

  Figure printed() {
    return printedIf(_ -> true);
  }

  Figure printedIf(DoublePredicate test) {
    return new Figure(key, title, label, better, extent, min, max, formula, test);
  }

  @Override
  public boolean moreIsBetter() {
    return better == Counter.Better.HIGHER;
  }

  /** The figure's value in a run, or NaN if the run has nothing to measure. */
  public double valueIn(Report report) {
    return report.figure(key);
  }
}
