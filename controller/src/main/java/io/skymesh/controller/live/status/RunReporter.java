package io.skymesh.controller.live.status;

import io.skymesh.controller.live.feeds.LiveFeeds;
import io.skymesh.controller.live.lifecycle.RunEnd;
import io.skymesh.controller.live.orders.LiveFaults;
import io.skymesh.controller.live.orders.LiveGateways;
import io.skymesh.controller.live.orders.OrderHandler;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.Report;
import io.skymesh.report.builder.ReportBuilder;
import io.skymesh.report.figures.ExpectationChecker;
import io.skymesh.report.figures.Findings;
import io.skymesh.report.map.Replay;
import io.skymesh.report.packets.TrafficMeter;
import io.skymesh.report.page.RunHistory;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.summary.EarlyEnd;
import io.skymesh.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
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
  private final LiveFeeds feeds;
  private final RunEnd end;
  private final Map<Integer, AppOutcome> apps = new TreeMap<>();
  private @Nullable Findings findings;
  private @Nullable EarlyEnd earlyEnd;
  private int additions;

  public RunReporter(
      Scenario scenario,
      String runtime,
      TrafficMeter traffic,
      TimeController time,
      OrderHandler orders,
      LiveFaults faults,
      LiveGateways gateways,
      LiveFeeds feeds,
      RunEnd end) {
    this.feeds = feeds;
    this.end = end;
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
        new ReportBuilder(scenario.endingAt(end.timeNs()), totals, traffic)
            .cutShortAt(time.timeNs(nowNs)),
        nowNs);
  }

  /** The report from the last counts of all roles. */
  public Report complete(RunStats totals, long nowNs) {
    traffic.onAllReported(Nanos.NEVER);
    return build(new ReportBuilder(scenario.endingAt(end.timeNs()), totals, traffic), nowNs);
  }

  public void add(Findings more) {
    Findings all = Objects.requireNonNullElse(findings, Findings.NONE).plus(more);
    if (!all.fit(scenario.expectations())) {
      throw new BadInputException("these are not the findings of this run's apps");
    }
    findings = all;
    additions += canHaveFindings() ? 1 : 0;
  }

  public void add(List<AppOutcome> ended) {
    if (ended.stream().anyMatch(app -> app.app() < 0 || app.app() >= scenario.apps().size())) {
      throw new BadInputException("these are not the outcomes of this run's apps");
    }
    ended.forEach(app -> apps.put(app.app(), app));
    additions++;
  }

  /** Notes why the runtime is ending the run. The first cause stands, as others follow from it. */
  public void add(EarlyEnd cause) {
    if (earlyEnd == null) {
      earlyEnd = cause;
      additions++;
    }
  }

  /** How often the runtime has added something to the results. */
  public int additions() {
    return additions;
  }

  /** Whether the results still lack what only the runtime can find out. */
  public boolean awaitsFindings() {
    return findings == null && canHaveFindings();
  }

  private boolean canHaveFindings() {
    return !scenario.apps().isEmpty() || !scenario.expectations().isEmpty();
  }

  /** Why the run has ended early, or null if it has not. */
  public @Nullable EarlyEnd earlyEnd(Status status) {
    String failure = status.failure();
    return earlyEnd != null || failure == null ? earlyEnd : new EarlyEnd(false, failure);
  }

  public RunHistory history(Replay replay, Status status) {
    return new RunHistory(
        scenario.endingAt(end.timeNs()),
        replay,
        traffic.history(),
        new RunHistory.Live(
            status.transport(),
            faults.forChannel().faults(),
            orders.log().annotations(),
            List.copyOf(apps.values())),
        earlyEnd(status));
  }

  /** A complete report, with the findings that the runtime has handed in since it was built. */
  public Report withFindings(Report report) {
    return findings == null
        ? report
        : ExpectationChecker.complete(
            report, scenario.endingAt(end.timeNs()).expectations(), findings);
  }

  private Report build(ReportBuilder builder, long nowNs) {
    return builder
        .slowed(time.slowdown(nowNs))
        .fed(feeds.results(Math.min(time.timeNs(nowNs), end.timeNs())))
        .steered(faults.list(), orders.log().orders(), orders.effectTimesS())
        .build(runtime, gateways.all());
  }
}
