package io.skymesh.controller.report;

import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.DropReason;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** Makes the report from the last tallies of all roles. */
public final class ReportBuilder {
  private final Scenario scenario;
  private final Totals totals;
  private final List<NodeTally.Detail> details;

  /** Takes tallies that have their detail. */
  public ReportBuilder(Scenario scenario, Totals totals) {
    this.scenario = scenario;
    this.totals = totals;
    details = totals.nodes().stream().map(node -> Objects.requireNonNull(node.detail())).toList();
  }

  public Report build(String runtime) {
    Report.Packets packets = packets();
    long dropped = packets.dropped().values().stream().mapToLong(Long::longValue).sum();
    long unaccounted = packets.sent() - packets.delivered() - packets.inFlight() - dropped;
    List<NodeTally.FlowCounts> ends =
        details.stream().flatMap(detail -> detail.flows().stream()).toList();
    NodeTally.FlowCounts all = sum(ends);
    Histogram delaysNs = merge(NodeTally.Detail::delays);
    RunRules rules = scenario.rules();
    return new Report(
        Report.VERSION,
        scenario.name(),
        runtime,
        rules.seed(),
        scenario.nodes().size(),
        (int)
            scenario.segments().stream()
                .filter(
                    flown -> !flown.isEmpty() && flown.getFirst().startNs() < rules.durationNs())
                .count(),
        rules.network().location().name().toLowerCase(Locale.ROOT),
        Nanos.toSeconds(rules.network().stalenessNs()),
        rules.network().routing(),
        Nanos.toSeconds(rules.durationNs()),
        packets,
        packets.sent() == 0 ? 0 : (double) packets.delivered() / packets.sent(),
        new Report.Hops(meanHops(all), all.maxHops()),
        new Report.Delay(
            meanDelayMs(all), percentile(delaysNs, 50) / 1e6, percentile(delaysNs, 99) / 1e6),
        totals.channel().frames(),
        Fidelity.judge(lateness(), meanDelayMs(all), totals, unaccounted),
        flows(ends));
  }

  private Report.Packets packets() {
    Map<DropReason, Long> reasons = totals.dropped();
    reasons.merge(
        DropReason.HOST_DROP,
        totals.sockets().packetsSent() - totals.sockets().packetsReceived(),
        Long::sum);
    Map<String, Long> dropped = new LinkedHashMap<>();
    reasons.forEach((reason, count) -> dropped.put(reason.label(), count));
    long reachable = Arrays.stream(totals.channel().reachable()).sum();
    return new Report.Packets(
        totals.sent(), reachable, totals.delivered(), totals.inFlight(), dropped);
  }

  private List<Report.FlowResult> flows(List<NodeTally.FlowCounts> ends) {
    Map<Integer, List<NodeTally.FlowCounts>> byFlow =
        ends.stream().collect(Collectors.groupingBy(NodeTally.FlowCounts::flow));
    List<Report.FlowResult> results = new ArrayList<>();
    for (Flow flow : scenario.flows()) {
      NodeTally.FlowCounts counts = sum(byFlow.getOrDefault(flow.id(), List.of()));
      results.add(
          new Report.FlowResult(
              scenario.nodes().get(flow.from()).id(),
              scenario.nodes().get(flow.to()).id(),
              counts.sent(),
              totals.channel().reachable()[flow.id()],
              counts.delivered(),
              meanHops(counts),
              meanDelayMs(counts)));
    }
    return results;
  }

  private Fidelity.Lateness lateness() {
    Histogram latenessNs = merge(NodeTally.Detail::lateness);
    long maxNs = totals.nodes().stream().mapToLong(node -> node.lateness().maxNs()).max().orElse(0);
    return new Fidelity.Lateness(
        Math.min(percentile(latenessNs, 50), maxNs) / Nanos.MICROSECOND,
        Math.min(percentile(latenessNs, 99), maxNs) / Nanos.MICROSECOND,
        maxNs / Nanos.MICROSECOND);
  }

  private Histogram merge(Function<NodeTally.Detail, long[]> distribution) {
    Histogram merged = new Histogram(4);
    for (NodeTally.Detail detail : details) {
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

  private static NodeTally.FlowCounts sum(List<NodeTally.FlowCounts> parts) {
    return parts.stream()
        .reduce(
            new NodeTally.FlowCounts(0, 0, 0, 0, 0, 0),
            (a, b) ->
                new NodeTally.FlowCounts(
                    b.flow(),
                    a.sent() + b.sent(),
                    a.delivered() + b.delivered(),
                    a.totalHops() + b.totalHops(),
                    Math.max(a.maxHops(), b.maxHops()),
                    a.totalDelayNs() + b.totalDelayNs()));
  }

  private static double meanHops(NodeTally.FlowCounts counts) {
    return counts.delivered() == 0 ? 0 : (double) counts.totalHops() / counts.delivered();
  }

  private static double meanDelayMs(NodeTally.FlowCounts counts) {
    return counts.delivered() == 0
        ? 0
        : Math.round(counts.totalDelayNs() / counts.delivered()) / 1e6;
  }
}
