package io.skymesh.report.figures;

import io.skymesh.core.Text;
import io.skymesh.report.Report;
import io.skymesh.scenario.Expectation;

/** Checks a report against the conditions in its scenario's {@code expect}. */
public final class ExpectationChecker {
  private ExpectationChecker() {}

  public static Report.Check check(Expectation expectation, Report report) {
    return switch (expectation) {
      case Expectation.Within limits -> checkFigure(limits, report);
      case Expectation.Verdict(String worst) -> checkVerdict(worst, report.fidelity().verdict());
    };
  }

  private static Report.Check checkFigure(Expectation.Within limits, Report report) {
    double value = Figures.find(limits.figure()).orElseThrow().valueIn(report);
    return new Report.Check(
        limits.figure(),
        describe(limits),
        Double.isNaN(value) ? "nothing to measure" : Text.number(value),
        value >= limits.min() && value <= limits.max());
  }

  private static String describe(Expectation.Within limits) {
    if (Double.isInfinite(limits.max())) {
      return "at least " + Text.number(limits.min());
    }
    return Double.isInfinite(limits.min())
        ? "at most " + Text.number(limits.max())
        : Text.number(limits.min()) + " to " + Text.number(limits.max());
  }

  private static Report.Check checkVerdict(String worst, String verdict) {
    return new Report.Check(
        "verdict",
        worst.equals("ok") ? worst : worst + " or better",
        verdict,
        Expectation.VERDICTS.indexOf(verdict) <= Expectation.VERDICTS.indexOf(worst));
  }
}
