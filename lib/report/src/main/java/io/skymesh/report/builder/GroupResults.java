package io.skymesh.report.builder;

import io.skymesh.core.air.Ipv6;
import io.skymesh.core.control.GroupStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.report.GroupResult;
import io.skymesh.report.Report;
import io.skymesh.report.figures.GroupSums;
import io.skymesh.report.packets.GroupMeter;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.Selection;
import io.skymesh.scenario.TimeSpan;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Joins what the nodes have counted of broadcast and multicast packets. */
final class GroupResults {
  private static final long[] NO_PERIODS = {};

  private final Scenario scenario;

  /** By group, and then by node. A node whose daemon was replaced has several entries. */
  private final Map<Ipv6.Address, Map<Integer, List<GroupStats>>> groups = new LinkedHashMap<>();

  private final Map<Ipv6.Address, Map<Integer, long[]>> expected;

  GroupResults(Scenario scenario, List<NodeStats.Detail> nodes, GroupMeter meter) {
    expected = meter.expected();
    this.scenario = scenario;
    nodes.stream()
        .flatMap(node -> node.groups().stream())
        .forEach(
            stats ->
                groups
                    .computeIfAbsent(stats.group(), _ -> new TreeMap<>())
                    .computeIfAbsent(stats.node(), _ -> new ArrayList<>())
                    .add(stats));
    TimeSpan whole = scenario.measuredSpans().getFirst();
    groups.keySet().removeIf(group -> sent(group, whole) == 0);
  }

  GroupSums sum(TimeSpan span) {
    return groups.keySet().stream()
        .map(group -> sum(byNode(group, span).values()))
        .reduce(GroupSums.NONE, GroupSums::plus);
  }

  /** The groups to which anything was sent, with the busiest first. */
  List<GroupResult> each() {
    return groups.keySet().stream()
        .map(this::result)
        .sorted(
            Comparator.comparingLong(GroupResult::sent)
                .reversed()
                .thenComparing(GroupResult::address))
        .toList();
  }

  private GroupResult result(Ipv6.Address group) {
    Map<Integer, GroupSums> whole = byNode(group, scenario.measuredSpans().getFirst());
    Map<Integer, GroupSums> afterWarmup = byNode(group, scenario.spanOf(Selection.ALL));
    List<GroupResult.Sender> senders = new ArrayList<>();
    List<GroupResult.Receiver> receivers = new ArrayList<>();
    whole.forEach(
        (node, sums) -> {
          String id = scenario.nodes().get(node).id();
          GroupSums measured = afterWarmup.getOrDefault(node, GroupSums.NONE);
          if (sums.counts().sent() > 0) {
            senders.add(new GroupResult.Sender(id, sums.counts().sent()));
          }
          if (sums.expected() > 0) {
            receivers.add(
                new GroupResult.Receiver(
                    id,
                    sums.expected(),
                    sums.counts().received(),
                    sums.counts().receivedBytes(),
                    Report.orNull(measured.deliveryRatio()),
                    Report.orNull(measured.meanHops()),
                    Report.orNull(measured.meanDelayMs())));
          }
        });
    GroupSums all = sum(whole.values());
    return new GroupResult(
        group.equals(GroupStats.OTHERS) ? "other" : group.text(),
        all.counts().sent(),
        all.counts().sentBytes(),
        all.expected(),
        all.counts().received(),
        Report.orNull(sum(afterWarmup.values()).deliveryRatio()),
        senders,
        receivers);
  }

  private Map<Integer, GroupSums> byNode(Ipv6.Address group, TimeSpan span) {
    Map<Integer, List<GroupStats>> counted = groups.getOrDefault(group, Map.of());
    Map<Integer, long[]> members = expected.getOrDefault(group, Map.of());
    Map<Integer, GroupSums> sums = new TreeMap<>();
    for (NodeSpec node : scenario.nodes()) {
      List<GroupStats> own = counted.getOrDefault(node.address(), List.of());
      long[] periods =
          canReceive(node) ? members.getOrDefault(node.address(), NO_PERIODS) : NO_PERIODS;
      if (periods.length > 0 || !own.isEmpty()) {
        long due =
            IntStream.range(0, periods.length)
                .filter(period -> isIn(span, period))
                .mapToLong(period -> periods[period])
                .sum();
        sums.put(node.address(), new GroupSums(during(own, span), due));
      }
    }
    return sums;
  }

  private boolean canReceive(NodeSpec node) {
    RunConfig config = scenario.config();
    return node.radios().stream()
        .anyMatch(radio -> config.carriesData(radio) && radio != config.ground().fallback());
  }

  private long sent(Ipv6.Address group, TimeSpan span) {
    return groups.getOrDefault(group, Map.of()).values().stream()
        .mapToLong(own -> during(own, span).sent())
        .sum();
  }

  private GroupStats.Counts during(List<GroupStats> stats, TimeSpan span) {
    GroupStats.Counts sum = GroupStats.Counts.NONE;
    for (GroupStats each : stats) {
      for (int period = 0; period < each.periods().size(); period++) {
        if (isIn(span, period)) {
          sum = sum.plus(each.periods().get(period));
        }
      }
    }
    return sum;
  }

  private boolean isIn(TimeSpan span, int period) {
    return span.contains(period == 0 ? 0 : scenario.config().snapshotsNs().get(period - 1));
  }

  private static GroupSums sum(Collection<GroupSums> parts) {
    return parts.stream().reduce(GroupSums.NONE, GroupSums::plus);
  }
}
