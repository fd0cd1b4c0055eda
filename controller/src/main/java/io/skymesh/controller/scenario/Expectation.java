package io.skymesh.controller.scenario;

import io.skymesh.controller.report.Figure;
import io.skymesh.controller.report.Report;
import io.skymesh.core.Words;
import java.util.List;

/** Something that a scenario asks of its own result. */
public sealed interface Expectation {
  List<String> VERDICTS = List.of("ok", "degraded", "invalid");

  Report.Check check(Report report);

  /** A figure between two limits, of which one may be infinite. */
  record Within(Figure figure, double least, double most) implements Expectation {
    @Override
    public Report.Check check(Report report) {
      double value = figure.of(report);
      String wanted =
          Double.isInfinite(most)
              ? "at least " + Words.number(least)
              : Double.isInfinite(least)
                  ? "at most " + Words.number(most)
                  : Words.number(least) + " to " + Words.number(most);
      return new Report.Check(
          figure.key(),
          wanted,
          Double.isNaN(value) ? "nothing to measure" : Words.number(value),
          value >= least && value <= most);
    }
  }

  /** A verdict that is no worse than this. */
  record Verdict(String worst) implements Expectation {
    @Override
    public Report.Check check(Report report) {
      String verdict = report.fidelity().verdict();
      return new Report.Check(
          "verdict",
          worst.equals("ok") ? worst : worst + " or better",
          verdict,
          VERDICTS.indexOf(verdict) <= VERDICTS.indexOf(worst));
    }
  }
}
