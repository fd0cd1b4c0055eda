package io.skymesh.report.builder;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.CounterSnapshot;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.GroundResult;
import io.skymesh.report.GroupResult;
import io.skymesh.report.figures.Measurement;
import io.skymesh.report.packets.FlowStats;
import io.skymesh.report.packets.TrafficMeter;
import io.skymesh.report.stats.RunStats;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.Selection;
import io.skymesh.scenario.TimeSpan;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Measures any selection of a run's packets, from the flows' results and the roles' snapshots. */
final class Measurements {
  private final Scenario scenario;
  private final RunStats totals;
  private final List<TrafficMeter.MeasuredFlow> flows;
  private final TimeSpan measured;
  private final boolean incomplete;
  private final List<GatewayResult> gateways;
  private final GroupResults groups;
  private final double slowdown;
  private final Function<TimeSpan, @Nullable GroundResult> ground;

  Measurements(
      Scenario scenario,
      RunStats totals,
      List<TrafficMeter.MeasuredFlow> flows,
      long incompleteAtNs,
      List<GatewayResult> gateways,
      GroupResults groups,
      double slowdown,
      Function<TimeSpan, @Nullable GroundResult> ground) {
    this.ground = ground;
    this.scenario = scenario;
    this.totals = totals;
    this.flows = flows;
    this.gateways = gateways;
    this.slowdown = slowdown;
    this.groups = groups;
    incomplete = incompleteAtNs != Nanos.NEVER;
    measured = new TimeSpan(0, Math.min(incompleteAtNs, scenario.config().durationNs()));
  }

  FlowResults flows(Selection selection) {
    return new FlowResults(scenario, flows, selection, measured);
  }

  /** Everything, including the warm-up. */
  Measurement ofWholeRun() {
    return of(new Selection(null, null, scenario.measuredSpans().getFirst()));
  }

  Measurement of(Selection selection) {
    TimeSpan span = scenario.spanOf(selection);
    FlowResults selected = flows(selection);
    FlowStats sum = selected.sum();
    CounterSnapshot counted = snapshotAt(span.endNs()).since(snapshotAt(span.startNs()));
    CounterValues counters = counted.counters();
    Map<DropReason, Long> dropped = sum.dropped();
    if (!incomplete && selection.hasAllFlows() && span.equals(measured)) {
      // The roles count each term by itself, so these counts show if packets do not add up.
      counters = totals.counters();
      dropped = totals.dropped();
      dropped.merge(DropReason.HOST_DROP, totals.hostDroppedPackets(), Long::sum);
    } else {
      counters =
          counters
              .with(Counter.PACKETS_SENT, sum.sent())
              .with(Counter.PACKETS_REACHABLE, sum.reachable())
              .with(Counter.PACKETS_DELIVERED, sum.delivered())
              .with(Counter.PACKETS_IN_FLIGHT, sum.inFlight());
    }
    for (Counter counter : Counter.values()) {
      counters = counter.isOfWholeRun() ? counters.with(counter, totals.get(counter)) : counters;
    }
    return new Measurement(
        counters,
        dropped,
        counted.named(),
        sum,
        selected.throughputBps(sum),
        selected.longestOutageS(),
        hasApps() ? selected.goodputBps(counted.goodputBytes()) : Double.NaN,
        gateways,
        slowdown,
        ground.apply(span),
        flowEnds(span),
        groups.sum(span));
  }

  List<GroupResult> groups() {
    return groups.each();
  }

  private Set<String> flowEnds(TimeSpan span) {
    int index = scenario.measuredSpans().indexOf(span);
    return flows.stream()
        .filter(flow -> flow.stats().get(index).sent() > 0)
        .flatMap(flow -> Stream.of(flow.from(), flow.to()))
        .map(address -> scenario.nodes().get(address).id())
        .collect(Collectors.toSet());
  }

  /** The host's share of the mean delay of the packets that arrived after the warm-up. */
  double addedDelayMs() {
    CounterValues counted =
        totals.snapshot(Integer.MAX_VALUE).since(snapshotAt(scenario.warmupNs())).counters();
    return RunStats.meanAddedDelayMs(
        counted.asDouble(Counter.PACKET_ADDED_DELAY), counted.get(Counter.PACKETS_DELIVERED));
  }

  /** The packets of gateways and transfers have no goodput, and must not give a goodput of 0. */
  private boolean hasApps() {
    return !scenario.apps().isEmpty()
        || totals.details().stream().anyMatch(node -> !node.apps().goodput().isEmpty());
  }

  private CounterSnapshot snapshotAt(long timeNs) {
    int index = scenario.config().snapshotsNs().indexOf(timeNs);
    return timeNs == 0
        ? CounterSnapshot.ZERO
        : totals.snapshot(index < 0 ? Integer.MAX_VALUE : index);
  }
}
