package io.skymesh.report.page;

import io.skymesh.core.scenario.Fault;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.Report;
import io.skymesh.report.map.Replay;
import io.skymesh.report.packets.TrafficHistory;
import io.skymesh.report.summary.EarlyEnd;
import io.skymesh.report.summary.Outcome;
import io.skymesh.report.summary.OutcomeBuilder;
import io.skymesh.scenario.Scenario;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the report's page shows of a run beyond the report itself.
 *
 * @param earlyEnd null unless the run is known to have failed or to have been interrupted
 */
public record RunHistory(
    Scenario scenario,
    Replay replay,
    TrafficHistory traffic,
    Live live,
    @Nullable EarlyEnd earlyEnd) {
  /**
   * What only a real-time run has.
   *
   * @param transport how frames travelled between the roles; null in {@code sim}
   * @param apps those that have ended, in the order of the scenario
   */
  public record Live(
      @Nullable String transport,
      List<Fault> faults,
      List<Annotation> orders,
      List<AppOutcome> apps) {
    public static final Live NONE = new Live(null, List.of(), List.of(), List.of());
  }

  public Outcome outcome(Report report) {
    return OutcomeBuilder.of(
        report, scenario, traffic.ofAllFlows().upTo(report.measuredS()), live.apps(), earlyEnd);
  }
}
