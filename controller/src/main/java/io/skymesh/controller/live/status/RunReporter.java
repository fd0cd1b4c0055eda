package io.skymesh.controller.live.status;

import io.skymesh.controller.live.orders.LiveFaults;
import io.skymesh.controller.live.orders.LiveGateways;
import io.skymesh.controller.live.orders.OrderHandler;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.builder.ReportBuilder;
import io.skymesh.report.figures.ExpectationChecker;
import io.skymesh.report.figures.Findings;
import io.skymesh.report.packets.TrafficMeter;
import io.skymesh.report.stats.RunStats;
import io.skymesh.scenario.Scenario;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Builds the report of a real-time run, from the roles' counts and from what was done to the run.
 */
public final class RunReporter {
  private final Scenario scenario;
  private final String runtime;
  private final TrafficMeter traffic;
  private final TimeController time;
  private final OrderHandler orders;
  private final LiveFaults faults;
  private final LiveGateways gateways;
  private @Nullable Findings findings;

  public RunReporter(
      Scenario scenario,
      String runtime,
      TrafficMeter traffic,
      TimeController time,
      OrderHandler orders,
      LiveFaults faults,
      LiveGateways gateways) {
    this.scenario = scenario;
    this.runtime = runtime;
    this.traffic = traffic;
    this.time = time;
    this.orders = orders;
    this.faults = faults;
    this.gateways = gateways;
  }

  /** The report up to a reading of the controller's clock, marked incomplete. */
  public Report partial(@Nullable RunStats totals, long nowNs) {
    if (totals == null || time.timeNs(nowNs) <= 0) {
      throw new RunFailedException("nothing has been measured yet");
    }
    return build(
        new ReportBuilder(scenario, totals, traffic).cutShortAt(time.timeNs(nowNs)), nowNs);
  }

  /** The report from the last counts of all roles. */
  public Report complete(RunStats totals, long nowNs) {
    traffic.onAllReported(Nanos.NEVER);
    return build(new ReportBuilder(scenario, totals, traffic), nowNs);
  }

  public void add(Findings more) {
    Findings all = Objects.requireNonNullElse(findings, Findings.NONE).plus(more);
    if (!all.fit(scenario.expectations())) {
      throw new BadInputException("these are not the findings of this run's apps");
    }
    findings = all;
  }

  /** A complete report, with the findings that the runtime has handed in since it was built. */
  public Report withFindings(Report report) {
    return findings == null
        ? report
        : ExpectationChecker.complete(report, scenario.expectations(), findings);
  }

  private Report build(ReportBuilder builder, long nowNs) {
    return builder
        .slowed(time.slowdown(nowNs))
        .steered(faults.list(), orders.orders(), orders.effectTimesS())
        .build(runtime, gateways.all());
  }
}
