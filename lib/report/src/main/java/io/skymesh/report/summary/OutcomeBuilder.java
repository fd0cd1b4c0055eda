package io.skymesh.report.summary;

import io.skymesh.core.Text;
import io.skymesh.report.AppOutcome;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.GroupResult;
import io.skymesh.report.Report;
import io.skymesh.report.packets.PacketHistory;
import io.skymesh.report.summary.Outcome.Level;
import io.skymesh.report.summary.Outcome.Remark;
import io.skymesh.scenario.App;
import io.skymesh.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out the {@link Outcome} of a run. */
public final class OutcomeBuilder {
  /** Of each kind of trouble, this many are named and the others are counted. */
  private static final int MAX_NAMED = 3;

  private final Report report;
  private final Scenario scenario;
  private final List<String> failures = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Remark> remarks = new ArrayList<>();

  private OutcomeBuilder(Report report, Scenario scenario) {
    this.report = report;
    this.scenario = scenario;
  }

  /**
   * Judges a run.
   *
   * @param earlyEnd null if the run reached its end, or if nobody has said why it did not
   */
  public static Outcome of(
      Report report,
      Scenario scenario,
      PacketHistory packets,
      List<AppOutcome> apps,
      @Nullable EarlyEnd earlyEnd) {
    OutcomeBuilder builder = new OutcomeBuilder(report, scenario);
    builder.addEnd(earlyEnd);
    builder.addExpectations();
    builder.addApps(apps);
    builder.addGateways(true);
    builder.addGateways(false);
    builder.addDead();
    builder.addGroupTraffic();
    builder.remarks.addAll(LossRemarks.of(report, scenario.ids(), packets));
    Summary.hopLimitWarning(report, scenario.config().network().maxPacketHops())
        .ifPresent(text -> builder.remarks.add(new Remark(Level.WARNING, text)));
    return builder.build();
  }

  /** The outcome of a run that ended before anything was measured. */
  public static Outcome ofUnmeasured(EarlyEnd end) {
    return new Outcome(
        Level.FAILED,
        (end.interrupted() ? "Interrupted" : "Failed") + " before anything was measured",
        end.cause().isEmpty()
            ? List.of()
            : List.of(new Remark(Level.FAILED, Text.printable(end.cause()))));
  }

  private void addEnd(@Nullable EarlyEnd end) {
    String how = end == null ? "ended early" : end.interrupted() ? "interrupted" : "failed";
    if (report.incomplete()) {
      failures.add(how + " at " + Summary.length(report));
    } else if (end != null && !end.interrupted()) {
      failures.add("failed after its end");
    }
    if (end != null && !end.cause().isEmpty()) {
      remarks.add(new Remark(Level.FAILED, Text.printable(end.cause())));
    }
    if (!report.incomplete() && report.fidelity().verdict().equals("invalid")) {
      failures.add("invalid: do not use these figures");
    } else if (report.fidelity().verdict().equals("degraded")) {
      warnings.add("degraded: doubt the delays");
    }
  }

  private void addExpectations() {
    if (report.incomplete()) {
      if (!report.expectations().isEmpty()) {
        remarks.add(
            new Remark(
                Level.NOTE,
                "The expectations cannot be judged, because the run did not reach its end."));
      }
      return;
    }
    List<String> unmet = report.unmet();
    if (!unmet.isEmpty()) {
      failures.add(
          Text.format(
              "%,d of %s missed",
              unmet.size(), Text.count(report.expectations().size(), "expectation")));
    }
    addSome(
        unmet.stream().map(text -> new Remark(Level.FAILED, text)).toList(), "missed expectation");
  }

  /** A required app that failed has been named already, as a missed expectation. */
  private void addApps(List<AppOutcome> apps) {
    List<AppOutcome> failed = apps.stream().filter(AppOutcome::failed).toList();
    if (!failed.isEmpty()) {
      failures.add(Text.count(failed.size(), "app") + " failed");
    }
    addSome(
        failed.stream()
            .filter(app -> report.incomplete() || !scenario.apps().get(app.app()).required())
            .map(
                app ->
                    new Remark(Level.FAILED, "app " + describe(scenario, app), app.endedS(), null))
            .toList(),
        "failed app");
  }

  /** Gives a sentence such as "web on a ended at 3.0 s with status 1". */
  public static String describe(Scenario scenario, AppOutcome outcome) {
    App app = scenario.apps().get(outcome.app());
    return app.name() + " on " + scenario.nodes().get(app.node()).id() + " " + outcome.ending();
  }

  private void addGateways(boolean transfers) {
    String noun = transfers ? "transfer" : "gateway";
    List<Remark> troubles = new ArrayList<>();
    for (GatewayResult gateway : report.gateways()) {
      GatewayEnding ending = GatewayEnding.of(gateway, report);
      if (gateway.kind().equals(GatewayResult.TRANSFER) == transfers
          && ending.level().compareTo(Level.MET) < 0) {
        troubles.add(
            new Remark(
                ending.level(),
                Text.format("%s %s > %s %s", noun, gateway.from(), gateway.to(), ending.text()),
                Optional.ofNullable(gateway.out().lastS()).orElse(gateway.startS()),
                null));
      }
    }
    long failed = troubles.stream().filter(remark -> remark.level() == Level.FAILED).count();
    if (failed > 0) {
      failures.add(Text.count(failed, noun) + (transfers ? " failed" : " reset connections"));
    }
    if (troubles.size() > failed) {
      warnings.add(Text.count(troubles.size() - failed, noun) + " left gaps");
    }
    troubles.sort(Comparator.comparing(Remark::level));
    addSome(troubles, noun);
  }

  private void addDead() {
    List<Remark> flows =
        Outages.deadFlows(report).stream()
            .map(
                flow ->
                    new Remark(Level.WARNING, Outages.describe(flow), flow.deadSinceS(), flow.id()))
            .toList();
    List<Remark> services =
        report.deadServices().stream()
            .map(dead -> new Remark(Level.WARNING, Outages.describe(dead), dead.fromS(), null))
            .toList();
    if (!flows.isEmpty()) {
      warnings.add(Text.count(flows.size(), "flow") + " went dead");
    }
    if (!services.isEmpty()) {
      warnings.add(Text.count(services.size(), "service") + " went dead");
    }
    addSome(flows, "dead flow");
    addSome(services, "dead service");
    Outages.withLongest(report)
        .ifPresent(
            flow ->
                remarks.add(
                    new Remark(
                        Level.NOTE,
                        Text.format(
                            "%s > %s had the longest outage, %.1f s from %.1f s",
                            flow.from(),
                            flow.to(),
                            Objects.requireNonNull(flow.longestOutageS()),
                            Objects.requireNonNull(flow.outageStartS())),
                        flow.outageStartS(),
                        flow.id())));
  }

  private void addSome(List<Remark> all, String noun) {
    int named = all.size() == MAX_NAMED + 1 ? all.size() : Math.min(all.size(), MAX_NAMED);
    remarks.addAll(all.subList(0, named));
    if (all.size() > named) {
      remarks.add(
          new Remark(
              all.get(named).level(), "and " + Text.count(all.size() - named, "more " + noun)));
    }
  }

  private String delivery() {
    if (report.packets().sent() == 0) {
      return report.groups().isEmpty()
          ? "ran to its end without traffic"
          : "ran to its end with only group traffic";
    }
    if (report.warmupS() == 0) {
      return Text.percent(report.packets().delivered(), report.packets().sent())
          + " of all packets delivered";
    }
    return report.figure("sent") == 0
        ? "ran to its end without traffic after the warm-up"
        : Text.percent(report.figure("deliveryRatio"))
            + " of the packets after the warm-up delivered";
  }

  private void addGroupTraffic() {
    if (!report.groups().isEmpty()) {
      remarks.add(
          new Remark(
              Level.NOTE,
              Text.format(
                  "Broadcast and multicast packets are counted apart: %,d were sent, and receivers"
                      + " got %,d.",
                  report.groups().stream().mapToLong(GroupResult::sent).sum(),
                  report.groups().stream().mapToLong(GroupResult::received).sum())));
    }
  }

  private Outcome build() {
    int expected = report.expectations().size();
    List<String> parts = new ArrayList<>(failures);
    if (expected > 0 && report.unmet().isEmpty() && !report.incomplete()) {
      parts.add(
          switch (expected) {
            case 1 -> "the expectation was met";
            case 2 -> "both expectations met";
            default -> Text.format("all %,d expectations met", expected);
          });
    }
    parts.addAll(warnings);
    if (expected == 0 && failures.isEmpty()) {
      parts.addFirst(delivery());
      remarks.add(new Remark(Level.NOTE, "The scenario has no expectations to meet or miss."));
    }
    remarks.sort(Comparator.comparing(Remark::level));
    boolean warned =
        !warnings.isEmpty() || remarks.stream().anyMatch(remark -> remark.level() == Level.WARNING);
    String headline = String.join("; ", parts);
    return new Outcome(
        !failures.isEmpty()
            ? Level.FAILED
            : warned ? Level.WARNING : expected > 0 ? Level.MET : Level.NOTE,
        Character.toUpperCase(headline.charAt(0)) + headline.substring(1),
        remarks);
  }
}
