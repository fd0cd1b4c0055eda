package io.skymesh.report.builder;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.metrics.PackedCounts;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.FeedResult;
import io.skymesh.report.Fidelity;
import io.skymesh.report.GatewayResult;
import io.skymesh.report.Goodput;
import io.skymesh.report.Report;
import io.skymesh.report.figures.ExpectationChecker;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.figures.Measurement;
import io.skymesh.report.ground.GroundResults;
import io.skymesh.report.packets.FlowStats;
import io.skymesh.report.packets.Losses;
import io.skymesh.report.packets.TrafficMeter;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.Slowdown;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.Selection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Makes the report from the latest statistics of all roles. */
public final class ReportBuilder {
  private final Scenario scenario;
  private final RunStats totals;
  private final TrafficMeter traffic;
  private final List<NodeStats.Detail> details;

  private List<Report.LiveFault> liveFaults = List.of();
  private List<Report.Order> orders = List.of();
  private List<Double> orderTimesS = List.of();
  private List<FeedResult> feeds = List.of();
  private long incompleteAtNs = Nanos.NEVER;
  private Slowdown slowdown = Slowdown.fixed(1);

  /** The nodes' statistics must include their details. */
  public ReportBuilder(Scenario scenario, RunStats totals, TrafficMeter traffic) {
    this.traffic = traffic;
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

  public ReportBuilder fed(List<FeedResult> results) {
    feeds = results;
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
    RunConfig config = scenario.config();
    boolean incomplete = incompleteAtNs != Nanos.NEVER;
    long untilNs = Math.min(incompleteAtNs, config.durationNs());
    TrafficMeter.Results results = trafficResults();
    List<GatewayResult> gatewayResults = GatewayResult.of(gateways, details, scenario);
    Measurements measurements = measurements(results, gatewayResults, runtime, untilNs);
    Measurement whole = measurements.ofWholeRun();
    Measurement afterWarmup = scenario.warmupNs() == 0 ? whole : measurements.of(Selection.ALL);
    Map<String, @Nullable Double> figures = Figures.valuesOf(afterWarmup);
    FlowStats stats = afterWarmup.traffic();
    Report.Packets packets = packets(whole);
    Fidelity fidelity =
        fidelity(packets, FlowResults.orZero(stats.meanDelayMs()), measurements.addedDelayMs());
    return new Report(
        Report.VERSION,
        scenario.name(),
        runtime,
        config.seed(),
        scenario.nodes().size(),
        nodesEverPresent(untilNs),
        config.network().location().name().toLowerCase(Locale.ROOT),
        Nanos.toSeconds(config.network().stalenessNs()),
        config.network().routing(),
        config.network().needs().globalNextHop(),
        Nanos.toSeconds(config.durationNs()),
        Nanos.toSeconds(scenario.warmupNs()),
        packets,
        Objects.requireNonNullElse(figures.get("deliveryRatio"), 0.0),
        Report.orNull(stats.pathRatio()),
        Report.orNull(afterWarmup.longestOutageS()),
        figures.get("connectedRatio"),
        new Report.Hops(
            FlowResults.orZero(stats.meanHops()),
            stats.delivered() == 0 ? 0 : stats.hops().lastKey().intValue()),
        delay(stats),
        totals.channel().frames(),
        totals.channel().access(),
        totals.get(Counter.REPOINTINGS),
        whole.named(),
        liveFaults,
        fidelity,
        measurements.flows(Selection.ALL).each(),
        totals.get(Counter.STRAY_PACKETS),
        goodput(untilNs),
        deadServices(),
        gatewayResults,
        incomplete,
        Nanos.toSeconds(untilNs),
        slowdown.elastic() ? 1 : slowdown.slowdown(),
        orders,
        checks(measurements, afterWarmup, fidelity),
        results.timeline().upTo(untilNs),
        distributions(stats),
        figures,
        totalsSection(),
        afterWarmup.ground(),
        measurements.groups(),
        feeds);
  }

  private Measurements measurements(
      TrafficMeter.Results results, List<GatewayResult> gateways, String runtime, long untilNs) {
    return new Measurements(
        scenario,
        totals,
        results.flows(),
        incompleteAtNs,
        gateways,
        new GroupResults(scenario, totals.details(), traffic.groups()),
        slowdown.slowdown(),
        span ->
            GroundResults.of(
                traffic.ground(),
                scenario.measuredSpans().indexOf(span),
                untilNs,
                !runtime.equals(Report.GEOMETRY)));
  }

  private TrafficMeter.Results trafficResults() {
    return incompleteAtNs != Nanos.NEVER
        ? traffic.results(Losses.NONE, Set.of())
        : traffic.results(
            new Losses(totals.hostDroppedPackets(), totals.diedOutPackets()),
            totals.floodsInFlight());
  }

  private List<Report.Check> checks(
      Measurements measurements, Measurement afterWarmup, Fidelity fidelity) {
    Map<Selection, Measurement> known = new HashMap<>(Map.of(Selection.ALL, afterWarmup));
    Function<Selection, @Nullable Measurement> measure =
        selection ->
            !selection.hasAllFlows() && measurements.flows(selection).isEmpty()
                ? null
                : known.computeIfAbsent(selection, measurements::of);
    return scenario.expectations().stream()
        .map(
            expected ->
                ExpectationChecker.check(
                    expected,
                    fidelity.verdict(),
                    scenario.warmupNs(),
                    Math.min(incompleteAtNs, scenario.config().durationNs()),
                    measure))
        .toList();
  }

  private int nodesEverPresent(long untilNs) {
    return (int)
        scenario.segments().stream()
            .filter(flown -> !flown.isEmpty() && flown.getFirst().startNs() < untilNs)
            .count();
  }

  private Fidelity fidelity(Report.Packets packets, double meanDelayMs, double addedMs) {
    long dropped = packets.dropped().values().stream().mapToLong(Long::longValue).sum();
    long unaccounted = packets.sent() - packets.delivered() - packets.inFlight() - dropped;
    return incompleteAtNs == Nanos.NEVER
        ? Fidelity.judge(
            lateness(), meanDelayMs, addedMs, totals, unaccounted, slowdown, orderTimesS)
        : Fidelity.incomplete(lateness(), addedMs, totals, incompleteAtNs, slowdown, orderTimesS);
  }

  private List<Goodput> goodput(long untilNs) {
    return details.stream()
        .flatMap(detail -> detail.apps().goodput().stream())
        .map(counted -> Goodput.of(counted, scenario, untilNs))
        .sorted(Comparator.comparingLong(Goodput::bytes).reversed())
        .toList();
  }

  private List<Report.DeadService> deadServices() {
    return details.stream()
        .flatMap(detail -> detail.apps().deadServices().stream())
        .map(
            dead ->
                new Report.DeadService(
                    scenario.nodes().get(dead.from()).id(),
                    scenario.nodes().get(dead.to()).id(),
                    dead.port(),
                    Nanos.toSeconds(dead.fromNs()),
                    Nanos.toSeconds(dead.untilNs())))
        .toList();
  }

  private static Report.Delay delay(FlowStats stats) {
    return new Report.Delay(
        FlowResults.orZero(stats.meanDelayMs()),
        FlowResults.orZero(stats.delayPercentileMs(50)),
        FlowResults.orZero(stats.delayPercentileMs(99)));
  }

  private static Report.Distributions distributions(FlowStats stats) {
    return new Report.Distributions(
        stats.hops(),
        IntStream.rangeClosed(0, stats.delivered() == 0 ? -1 : 100)
            .mapToObj(stats::delayPercentileMs)
            .toList());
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

  private static Report.Packets packets(Measurement whole) {
    Map<String, Long> dropped = new LinkedHashMap<>();
    for (DropReason reason : DropReason.values()) {
      dropped.put(reason.label(), whole.dropped().getOrDefault(reason, 0L));
    }
    CounterValues counters = whole.counters();
    return new Report.Packets(
        counters.get(Counter.PACKETS_SENT),
        counters.get(Counter.PACKETS_REACHABLE),
        counters.get(Counter.PACKETS_DELIVERED),
        counters.get(Counter.PACKETS_IN_FLIGHT),
        dropped);
  }

  private Fidelity.Lateness lateness() {
    Histogram latenessNs = new Histogram(4);
    for (NodeStats.Detail detail : details) {
      long[] pairs = PackedCounts.pairsOf(detail.lateness());
      for (int i = 0; i < pairs.length; i += 2) {
        latenessNs.recordValueWithCount(pairs[i], pairs[i + 1]);
      }
    }
    long maxNs = totals.get(Counter.MAX_LATENESS);
    return new Fidelity.Lateness(
        Math.min(latenessNs.getValueAtPercentile(50), maxNs) / Nanos.MICROSECOND,
        Math.min(latenessNs.getValueAtPercentile(99), maxNs) / Nanos.MICROSECOND,
        maxNs / Nanos.MICROSECOND);
  }
}
