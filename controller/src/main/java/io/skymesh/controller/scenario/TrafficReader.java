package io.skymesh.controller.scenario;

import io.skymesh.controller.scenario.Roll.Span;
import io.skymesh.core.Seeds;
import io.skymesh.core.Words;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.units.Quantity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Reads {@code traffic} into flows. */
final class TrafficReader {
  private static final int MOST_FLOWS = 200_000;

  private static final int UDP_OVERHEAD_BYTES = 28;
  private static final double LEAST_INTERVAL_NS = 500;

  private final RunRules rules;
  private final Roll roll;
  private final List<String> warnings;
  private final List<Flow> flows = new ArrayList<>();
  private final Map<NodeSpec, List<Span>> presence = new HashMap<>();
  private final Map<Pair, Integer> flowsOfPair = new HashMap<>();
  private final List<Flow> casts = new ArrayList<>();
  private int pairLists;

  private record Pair(NodeSpec from, NodeSpec to) {}

  record Load(Value entry, int payloadBytes, double intervalNs, int dscp) {}

  TrafficReader(RunRules rules, Roll roll, List<String> warnings) {
    this.rules = rules;
    this.roll = roll;
    this.warnings = warnings;
  }

  /** The flows to groups, once {@link #read} has returned the others. */
  List<Flow> casts() {
    return casts;
  }

  List<Flow> read(List<Value> entries, Mission mission) {
    for (Value entry : entries) {
      entry.allow("from", "to", "pairs", "group", "among", "rate", "size", "start", "stop", "dscp");
      Load load = load(rules, entry);
      Span window = Window.read(entry, rules.durationNs());
      if (load.intervalNs() > window.lengthNs()) {
        warnings.add(
            entry.describe(
                "sends a packet every "
                    + Words.seconds((long) load.intervalNs())
                    + ", so a flow may send none"));
      }
      if (entry.has("group")) {
        addCasts(entry, mission, load, window);
      } else if (entry.has("pairs")) {
        entry.forbid("'pairs' chooses its own ends", "from", "to");
        addPairs(entry.get("pairs"), load, window);
      } else {
        entry.forbid("goes with 'pairs'", "among");
        sources(entry).forEach(from -> addNamed(entry, from, load, window));
      }
    }
    return flows;
  }

  /** A choice of several may include the destination, which is left out. */
  private List<NodeSpec> sources(Value entry) {
    Value from = entry.get("from");
    if (!from.isList() && !from.text().endsWith("*")) {
      return List.of(end(rules, from, roll.find(from)));
    }
    NodeSpec to = roll.find(entry.get("to"));
    return Selector.choose(roll.nodes(), from).stream()
        .filter(node -> !node.equals(to))
        .map(node -> end(rules, from, node))
        .toList();
  }

  private void addCasts(Value entry, Mission mission, Load load, Span window) {
    entry.forbid("does not go with 'group'", "to", "pairs", "among");
    Value name = entry.get("group");
    if (!rules.network().routing().equals(NetworkSpec.AERO)) {
      throw name.fault("only " + NetworkSpec.AERO + " carries packets for groups");
    }
    int group =
        name.text().equals("all")
            ? Mission.EVERYONE
            : mission.groupOf(MissionReader.groupAddress(name));
    if (group == Mission.NO_GROUP) {
      throw name.fault("mission.groups has no such address");
    }
    for (NodeSpec from : Selector.choose(roll.nodes(), entry.get("from"))) {
      if (casts.size() == MOST_FLOWS) {
        throw entry.fault(Words.format("over the limit of %,d flows", MOST_FLOWS));
      }
      double phase =
          Seeds.uniform(
              Seeds.key(
                  rules.seed(), "cast", end(rules, entry.get("from"), from).id(), name.text()));
      casts.add(
          new Flow(
              casts.size(),
              from.address(),
              group,
              window.startNs() + (long) (phase * load.intervalNs()),
              window.endNs(),
              load.intervalNs(),
              load.payloadBytes(),
              load.dscp()));
    }
  }

  private void addNamed(Value entry, NodeSpec from, Load load, Span window) {
    NodeSpec to = end(rules, entry.get("to"), roll.find(entry.get("to")));
    if (from.equals(to)) {
      throw entry.get("to").fault("a flow's two ends must differ");
    }
    if (together(from, to, window).lengthNs() <= 0) {
      warnings.add(
          entry.describe(
              from.id() + " and " + to.id() + " are never both present while this flow runs"));
    }
    add(from, to, load, window);
  }

  /**
   * Draws different ordered pairs: those whose ids hash lowest, so that a new node displaces a few
   * and leaves the rest. Each flow runs while both of its ends are present.
   */
  private void addPairs(Value pairs, Load load, Span window) {
    long wanted = pairs.integer(1, MOST_FLOWS);
    List<NodeSpec> nodes =
        (load.entry().has("among")
                ? Selector.choose(roll.nodes(), load.entry().get("among"))
                : roll.nodes())
            .stream()
                .filter(
                    node ->
                        node.has(rules.network().radio())
                            && together(node, node, window).lengthNs() > 0)
                .toList();
    String list = Integer.toString(pairLists++);
    long[] keys =
        nodes.stream()
            .mapToLong(node -> Seeds.key(rules.seed(), "pairs", list, node.id()))
            .toArray();
    NavigableMap<Long, Pair> lowest = new TreeMap<>();
    long limit = Long.MAX_VALUE;
    for (int from = 0; from < keys.length; from++) {
      for (int to = 0; to < keys.length; to++) {
        long rank = Seeds.mix(keys[from], keys[to]);
        if (rank < limit
            && from != to
            && together(nodes.get(from), nodes.get(to), window).lengthNs() > 0) {
          lowest.put(rank, new Pair(nodes.get(from), nodes.get(to)));
          limit = lowest.size() > wanted ? lowest.pollLastEntry().getKey() : limit;
        }
      }
    }
    if (lowest.size() < wanted) {
      throw pairs.fault(
          "found only "
              + Words.count(lowest.size(), "ordered pair")
              + " of nodes that are present together");
    }
    lowest
        .values()
        .forEach(
            pair -> add(pair.from(), pair.to(), load, together(pair.from(), pair.to(), window)));
  }

  /** A flow's first packet falls at a seeded moment, so that flows do not send in step. */
  private void add(NodeSpec from, NodeSpec to, Load load, Span window) {
    if (flows.size() == MOST_FLOWS) {
      throw load.entry().fault(Words.format("over the limit of %,d flows", MOST_FLOWS));
    }
    int repeat = flowsOfPair.merge(new Pair(from, to), 1, Integer::sum);
    double phase =
        Seeds.uniform(Seeds.mix(Seeds.key(rules.seed(), "flow", from.id(), to.id()), repeat));
    long firstNs = window.startNs() + (long) (phase * load.intervalNs());
    flows.add(
        new Flow(
            flows.size(),
            from.address(),
            to.address(),
            firstNs,
            window.endNs(),
            load.intervalNs(),
            load.payloadBytes(),
            load.dscp()));
  }

  /** The longest part of a window in which two nodes are both present. */
  private Span together(NodeSpec a, NodeSpec b, Span window) {
    Span longest = new Span(0, 0);
    for (Span first : presence.computeIfAbsent(a, roll::presence)) {
      for (Span second : presence.computeIfAbsent(b, roll::presence)) {
        Span both =
            new Span(
                Math.max(window.startNs(), Math.max(first.startNs(), second.startNs())),
                Math.min(window.endNs(), Math.min(first.endNs(), second.endNs())));
        longest = both.lengthNs() > longest.lengthNs() ? both : longest;
      }
    }
    return longest;
  }

  /** Checks that a node can send or take data. */
  static NodeSpec end(RunRules rules, Value id, NodeSpec node) {
    if (!node.has(rules.network().radio())) {
      throw id.fault(
          Words.quote(node.id())
              + " lacks the radio that carries data, '"
              + rules.dataRadio().name()
              + "'");
    }
    return node;
  }

  static Load load(RunRules rules, Value entry) {
    Value size = entry.get("size", "1000B");
    int bytes = size.bytes("1B", "9000B");
    int mtu = rules.network().mtu();
    if (rules.network().external() && bytes + UDP_OVERHEAD_BYTES > mtu) {
      throw size.fault(
          "with external routing, this and "
              + UDP_OVERHEAD_BYTES
              + " bytes of headers must fit network.mtu, "
              + mtu
              + "B");
    }
    Value rate = entry.get("rate", "10kbps");
    double intervalNs = bytes * 8e9 / rate.quantity(Quantity.RATE, "0.01bps", "100Gbps");
    if (intervalNs < LEAST_INTERVAL_NS) {
      throw rate.fault("over the limit of 2,000,000 packets a second; lower it, or raise 'size'");
    }
    return new Load(entry, bytes, intervalNs, (int) entry.get("dscp", "0").integer(0, 63));
  }
}
