package io.skymesh.report.figures;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.report.Report;
import io.skymesh.scenario.Expectation;
import io.skymesh.scenario.Selection;
import io.skymesh.scenario.TimeSpan;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run that is stopped before an expectation's span has not met it. */
class EarlyStopTest {
  @ParameterizedTest
  @CsvSource({
    "20,,,the run ended too early",
    "19,,,there is no such flow",
    "0,25,20,the run ended too early",
    "0,10,21,the run ended too early",
    "30,19,20,there is no such flow"
  })
  void aSpanIsMeasuredOnlyIfTheRunHasCoveredIt(
      long warmupNs, Long startNs, Long endNs, String cause) {
    TimeSpan span = startNs == null ? null : new TimeSpan(startNs, endNs);
    Expectation noDrops =
        new Expectation.Within(
            "droppedNoRoute", new Selection(null, null, span), Double.NEGATIVE_INFINITY, 0);

    assertThat(ExpectationChecker.check(noDrops, "ok", warmupNs, 20, _ -> null))
        .isEqualTo(
            new Report.Check(
                new Selection(null, null, span).qualify("droppedNoRoute"),
                "at most 0",
                "not measured, as " + cause,
                false));
  }
}
