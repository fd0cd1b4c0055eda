package io.skymesh.report.figures;

import io.skymesh.core.Text;
import io.skymesh.report.Report;
import io.skymesh.scenario.Expectation;
import io.skymesh.scenario.Selection;
import io.skymesh.scenario.TimeSpan;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks a run against its scenario's {@code expect} and its required apps. */
public final class ExpectationChecker {
  private static final String NOT_KNOWN = "not known until the run has reached its end";

  private ExpectationChecker() {}

  /**
   * Checks one condition. One that needs {@link Findings} is not met until they are added.
   *
   * @param measuredNs how far the run has got
   * @param measure gives null for a selection that matches no flow
   */
  public static Report.Check check(
      Expectation expectation,
      String verdict,
      long warmupNs,
      long measuredNs,
      Function<Selection, @Nullable Measurement> measure) {
    return switch (expectation) {
      case Expectation.Within limits when needsFindings(limits) ->
          checkFigure(limits, Double.NaN, NOT_KNOWN);
      case Expectation.Within limits
          when isCutOff(limits.selection().span(), warmupNs, measuredNs) ->
          checkFigure(limits, Double.NaN, "not measured, as the run ended too early");
      case Expectation.Within limits -> checkFigure(limits, measure.apply(limits.selection()));
      case Expectation.Verdict(String worst) -> checkVerdict(worst, verdict);
      case Expectation.AppSucceeds(String name) -> checkApp(name, "its result is " + NOT_KNOWN);
    };
  }

  /** Adds the findings to a report, and checks the conditions that have waited for them. */
  public static Report complete(Report report, List<Expectation> expectations, Findings findings) {
    Map<String, @Nullable Double> figures = new LinkedHashMap<>(report.figures());
    figures.putAll(new TreeMap<>(findings.figures()));
    List<Report.Check> checks = new ArrayList<>(report.expectations());
    for (int i = 0; i < checks.size(); i++) {
      if (expectations.get(i) instanceof Expectation.AppSucceeds(String name)) {
        checks.set(
            i, checkApp(name, findings.appFailures().getOrDefault(name, "it did not start")));
      } else if (expectations.get(i) instanceof Expectation.Within limits
          && needsFindings(limits)) {
        String missing =
            limits.figure().equals(Expectation.HOP_STRETCH)
                ? "nothing to measure"
                : "not printed as a plain number";
        checks.set(
            i,
            checkFigure(
                limits, findings.figures().getOrDefault(limits.figure(), Double.NaN), missing));
      }
    }
    return report.with(figures, checks);
  }

  /**
   * A run that ends before a span has begun has counts of 0 for it, which would meet any maximum.
   */
  private static boolean isCutOff(@Nullable TimeSpan span, long warmupNs, long timeNs) {
    return span == null ? warmupNs >= timeNs : span.endNs() > timeNs || span.startNs() >= timeNs;
  }

  private static boolean needsFindings(Expectation.Within limits) {
    return limits.figure().startsWith(Expectation.APP_PREFIX)
        || limits.figure().equals(Expectation.HOP_STRETCH);
  }

  private static Report.Check checkApp(String name, String failure) {
    return new Report.Check(
        "app " + name,
        Report.Check.SUCCESS,
        failure.isEmpty() ? "it succeeded" : failure,
        failure.isEmpty());
  }

  private static Report.Check checkFigure(Expectation.Within limits, @Nullable Measurement run) {
    if (run == null) {
      return checkFigure(limits, Double.NaN, "not measured, as there is no such flow");
    }
    String key = limits.figure();
    if (!key.startsWith(Expectation.COUNTER_PREFIX)) {
      return checkFigure(
          limits,
          Figures.find(key).orElseThrow().formula().applyAsDouble(run),
          "nothing to measure");
    }
    // Protocols do not declare their counters, so a name that is mistyped can only be pointed out.
    Long count = run.named().get(key.substring(Expectation.COUNTER_PREFIX.length()));
    Report.Check check = checkFigure(limits, count == null ? 0 : (double) count, "");
    return count != null
        ? check
        : new Report.Check(
            check.name(), check.wanted(), "0, as nothing was counted under this name", check.met());
  }

  private static Report.Check checkFigure(
      Expectation.Within limits, double value, String ifMissing) {
    return new Report.Check(
        limits.selection().qualify(limits.figure()),
        describe(limits),
        Double.isNaN(value) ? ifMissing : Text.number(value),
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
