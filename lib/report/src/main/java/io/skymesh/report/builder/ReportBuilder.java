package io.skymesh.report.builder;

import io.skymesh.core.DropReason;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Fidelity;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Goodput;
import io.skymesh.report.Report;
import io.skymesh.report.figures.ExpectationChecker;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.Slowdown;
import io.skymesh.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** Makes the report from the latest statistics of all roles. */
public final class ReportBuilder {
  private final Scenario scenario;
  private final RunStats totals;
  private final List<NodeStats.Detail> details;

  private List<Report.LiveFault> liveFaults = List.of();
  private List<Report.Order> orders = List.of();
  private List<Double> orderTimesS = List.of();
  private long incompleteAtNs = Nanos.NEVER;
  private Slowdown slowdown = Slowdown.fixed(1);

  /** The nodes' statistics must include their details. */
  public ReportBuilder(Scenario scenario, RunStats totals) {
    this.scenario = scenario;
    this.totals = totals;
    details = totals.details();
  }

  /** Adds the live faults and orders, and the times at which any of them took effect. */
  public ReportBuilder steered(
      List<Report.LiveFault> faults, List<Report.Order> liveOrders, List<Double> effectTimesS) {
    orderTimesS = effectTimesS;
    liveFaults = faults;
    orders = liveOrders;
    return this;
  }

  public ReportBuilder slowed(Slowdown measured) {
    slowdown = measured;
    return this;
  }

  /**
   * Marks the report incomplete. Each role's statistics are then of a slightly different moment.
   */
  public ReportBuilder cutShortAt(long timeNs) {
    incompleteAtNs = Math.min(timeNs, scenario.config().durationNs());
    return this;
  }

  public Report build(String runtime, List<Gateway> gateways) {
    Report unchecked = build(runtime, gateways, List.of());
    return scenario.expectations().isEmpty()
        ? unchecked
        : build(
            runtime,
            gateways,
            scenario.expectations().stream()
                .map(expected -> ExpectationChecker.check(expected, unchecked))
                .toList());
  }

  private Report build(String runtime, List<Gateway> gateways, List<Report.Check> checks) {
    List<NodeStats.FlowCounts> ends =
        details.stream().flatMap(detail -> detail.flows().stream()).toList();
    List<Report.FlowResult> flows = flows(ends);
    Report.Packets packets = packets();
    long dropped = packets.dropped().values().stream().mapToLong(Long::longValue).sum();
    long unaccounted = packets.sent() - packets.delivered() - packets.inFlight() - dropped;
    NodeStats.FlowCounts all = sum(ends);
    Histogram delaysNs = merge(NodeStats.Detail::delays);
    RunConfig config = scenario.config();
    return new Report(
        Report.VERSION,
        scenario.name(),
        runtime,
        config.seed(),
        scenario.nodes().size(),
        (int)
            scenario.segments().stream()
                .filter(
                    flown -> !flown.isEmpty() && flown.getFirst().startNs() < config.durationNs())
                .count(),
        config.network().location().name().toLowerCase(Locale.ROOT),
        Nanos.toSeconds(config.network().stalenessNs()),
        config.network().routing(),
        config.network().needs().globalNextHop(),
        Nanos.toSeconds(config.durationNs()),
        packets,
        packets.sent() == 0 ? 0 : (double) packets.delivered() / packets.sent(),
        new Report.Hops(meanHops(all), all.maxHops()),
        new Report.Delay(
            meanDelayMs(all), percentile(delaysNs, 50) / 1e6, percentile(delaysNs, 99) / 1e6),
        totals.channel().frames(),
        totals.channel().access(),
        totals.get(Counter.REPOINTINGS),
        totals.protocolCounters(),
        liveFaults,
        incompleteAtNs == Nanos.NEVER
            ? Fidelity.judge(
                lateness(), meanDelayMs(all), totals, unaccounted, slowdown, orderTimesS)
            : Fidelity.incomplete(lateness(), totals, incompleteAtNs, slowdown, orderTimesS),
        flows,
        totals.get(Counter.STRAY_PACKETS),
        details.stream()
            .flatMap(detail -> detail.apps().goodput().stream())
            .map(counted -> Goodput.of(counted, scenario))
            .sorted(Comparator.comparingLong(Goodput::bytes).reversed())
            .toList(),
        GatewayResult.of(gateways, details, scenario),
        incompleteAtNs != Nanos.NEVER,
        Nanos.toSeconds(Math.min(incompleteAtNs, config.durationNs())),
        slowdown.elastic() ? 1 : slowdown.slowdown(),
        orders,
        checks,
        TimeSeriesBuilder.overTime(details, config.durationNs()),
        TimeSeriesBuilder.distributions(details, delaysNs),
        totalsSection());
  }

  /**
   * A counter that is 0 is left out, so a new counter changes only the reports of runs it counts
   * in.
   */
  private Map<String, Long> totalsSection() {
    Map<String, Long> section = new LinkedHashMap<>();
    for (Counter counter : Counter.values()) {
      counter
          .figure()
          .filter(spec -> spec.isInTotals() && totals.get(counter) != 0)
          .ifPresent(spec -> section.put(spec.key(), totals.get(counter)));
    }
    return section;
  }

  private Report.Packets packets() {
    Map<DropReason, Long> reasons = totals.dropped();
    reasons.merge(
        DropReason.HOST_DROP,
        incompleteAtNs == Nanos.NEVER ? totals.hostDroppedPackets() : 0,
        Long::sum);
    Map<String, Long> dropped = new LinkedHashMap<>();
    reasons.forEach((reason, count) -> dropped.put(reason.label(), count));

    return new Report.Packets(
        incompleteAtNs == Nanos.NEVER ? totals.sent() : totals.sentSoFar(),
        totals.get(Counter.PACKETS_REACHABLE),
        totals.delivered(),
        totals.get(Counter.PACKETS_IN_FLIGHT),
        dropped);
  }

  private List<Report.FlowResult> flows(List<NodeStats.FlowCounts> ends) {
    Map<Integer, List<NodeStats.FlowCounts>> byFlow =
        ends.stream().collect(Collectors.groupingBy(NodeStats.FlowCounts::flow));
    List<Report.FlowResult> results = new ArrayList<>();
    for (Flow flow : scenario.flows()) {
      results.add(flow(flow.id(), flow.from(), flow.to(), byFlow));
    }
    byFlow.keySet().stream()
        .filter(AppFlow::isId)
        .sorted()
        .map(AppFlow::ofId)
        .forEach(flow -> results.add(flow(flow.id(), flow.from(), flow.to(), byFlow)));
    return results;
  }

  private Report.FlowResult flow(
      int id, int from, int to, Map<Integer, List<NodeStats.FlowCounts>> byFlow) {
    NodeStats.FlowCounts counts = sum(byFlow.getOrDefault(id, List.of()));
    return new Report.FlowResult(
        scenario.nodes().get(from).id(),
        scenario.nodes().get(to).id(),
        AppFlow.isId(id) ? "apps" : "traffic",
        incompleteAtNs == Nanos.NEVER ? counts.sent() : Math.max(counts.sent(), counts.delivered()),
        totals.channel().reachable().of(id),
        counts.delivered(),
        meanHops(counts),
        meanDelayMs(counts));
  }

  private Fidelity.Lateness lateness() {
    Histogram latenessNs = merge(NodeStats.Detail::lateness);
    long maxNs = totals.get(Counter.MAX_LATENESS);
    return new Fidelity.Lateness(
        Math.min(percentile(latenessNs, 50), maxNs) / Nanos.MICROSECOND,
        Math.min(percentile(latenessNs, 99), maxNs) / Nanos.MICROSECOND,
        maxNs / Nanos.MICROSECOND);
  }

  private Histogram merge(Function<NodeStats.Detail, long[]> distribution) {
    Histogram merged = new Histogram(4);
    for (NodeStats.Detail detail : details) {
      long[] pairs = distribution.apply(detail);
      for (int i = 0; i < pairs.length; i += 2) {
        merged.recordValueWithCount(pairs[i], pairs[i + 1]);
      }
    }
    return merged;
  }

  private static long percentile(Histogram histogram, double percent) {
    return histogram.getValueAtPercentile(percent);
  }

  private static NodeStats.FlowCounts sum(List<NodeStats.FlowCounts> parts) {
    return parts.stream()
        .reduce(
            new NodeStats.FlowCounts(0, 0, 0, 0, 0, 0),
            (a, b) ->
                new NodeStats.FlowCounts(
                    b.flow(),
                    a.sent() + b.sent(),
                    a.delivered() + b.delivered(),
                    a.totalHops() + b.totalHops(),
                    Math.max(a.maxHops(), b.maxHops()),
                    a.totalDelayNs() + b.totalDelayNs()));
  }

  private static double meanHops(NodeStats.FlowCounts counts) {
    return counts.delivered() == 0 ? 0 : (double) counts.totalHops() / counts.delivered();
  }

  private static double meanDelayMs(NodeStats.FlowCounts counts) {
    return counts.delivered() == 0
        ? 0
        : Math.round(counts.totalDelayNs() / counts.delivered()) / 1e6;
  }
}
