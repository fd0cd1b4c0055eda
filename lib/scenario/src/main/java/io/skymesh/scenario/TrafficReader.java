package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Seeds;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.units.Quantity;
import io.skymesh.scenario.NodeList.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Reads {@code traffic} into flows. */
final class TrafficReader {
  private static final int MAX_FLOWS = 200_000;

  private static final int UDP_OVERHEAD_BYTES = 28;
  private static final double MIN_INTERVAL_NS = 500;

  private final RunConfig config;
  private final NodeList nodeList;
  private final List<String> warnings;
  private final List<Flow> flows = new ArrayList<>();
  private final Map<NodeSpec, List<Span>> presence = new HashMap<>();
  private final Map<Pair, Integer> flowsOfPair = new HashMap<>();
  private final List<Flow> casts = new ArrayList<>();
  private int pairLists;

  private record Pair(NodeSpec from, NodeSpec to) {}

  record Load(ConfigValue entry, int payloadBytes, double intervalNs, int dscp) {}

  TrafficReader(RunConfig config, NodeList nodeList, List<String> warnings) {
    this.config = config;
    this.nodeList = nodeList;
    this.warnings = warnings;
  }

  /** The flows to groups, once {@link #read} has returned the others. */
  List<Flow> casts() {
    return casts;
  }

  List<Flow> read(List<ConfigValue> entries, Mission mission) {
    for (ConfigValue entry : entries) {
      entry.allow("from", "to", "pairs", "group", "among", "rate", "size", "start", "stop", "dscp");
      Load load = load(config, entry);
      Span window = WindowReader.read(entry, config.durationNs());
      if (load.intervalNs() > window.lengthNs()) {
        warnings.add(
            entry.describe(
                "sends a packet every "
                    + Text.seconds((long) load.intervalNs())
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
  private List<NodeSpec> sources(ConfigValue entry) {
    ConfigValue from = entry.get("from");
    if (!from.isList() && !from.text().endsWith("*")) {
      return List.of(end(config, from, nodeList.find(from)));
    }
    NodeSpec to = nodeList.find(entry.get("to"));
    return NodeSelector.choose(nodeList.nodes(), from).stream()
        .filter(node -> !node.equals(to))
        .map(node -> end(config, from, node))
        .toList();
  }

  private void addCasts(ConfigValue entry, Mission mission, Load load, Span window) {
    entry.forbid("does not go with 'group'", "to", "pairs", "among");
    ConfigValue name = entry.get("group");
    if (!config.network().needs().groupTraffic()) {
      throw name.fault(NetworkReader.onlyThoseThatCarryGroups());
    }
    int group =
        name.text().equals("all")
            ? Mission.EVERYONE
            : mission.groupOf(MissionReader.groupAddress(name));
    if (group == Mission.NO_GROUP) {
      throw name.fault("mission.groups has no such address");
    }
    for (NodeSpec from : NodeSelector.choose(nodeList.nodes(), entry.get("from"))) {
      if (casts.size() == MAX_FLOWS) {
        throw entry.fault(Text.format("over the limit of %,d flows", MAX_FLOWS));
      }
      double phase =
          Seeds.uniform(
              Seeds.key(
                  config.seed(), "cast", end(config, entry.get("from"), from).id(), name.text()));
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

  private void addNamed(ConfigValue entry, NodeSpec from, Load load, Span window) {
    NodeSpec to = end(config, entry.get("to"), nodeList.find(entry.get("to")));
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
  private void addPairs(ConfigValue pairs, Load load, Span window) {
    long wanted = pairs.integer(1, MAX_FLOWS);
    List<NodeSpec> nodes =
        (load.entry().has("among")
                ? NodeSelector.choose(nodeList.nodes(), load.entry().get("among"))
                : nodeList.nodes())
            .stream()
                .filter(
                    node ->
                        node.has(config.network().radio())
                            && together(node, node, window).lengthNs() > 0)
                .toList();
    String list = Integer.toString(pairLists++);
    long[] keys =
        nodes.stream()
            .mapToLong(node -> Seeds.key(config.seed(), "pairs", list, node.id()))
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
              + Text.count(lowest.size(), "ordered pair")
              + " of nodes that are present together");
    }
    lowest
        .values()
        .forEach(
            pair -> add(pair.from(), pair.to(), load, together(pair.from(), pair.to(), window)));
  }

  /** A flow's first packet falls at a seeded moment, so that flows do not send in step. */
  private void add(NodeSpec from, NodeSpec to, Load load, Span window) {
    if (flows.size() == MAX_FLOWS) {
      throw load.entry().fault(Text.format("over the limit of %,d flows", MAX_FLOWS));
    }
    int repeat = flowsOfPair.merge(new Pair(from, to), 1, Integer::sum);
    double phase =
        Seeds.uniform(Seeds.mix(Seeds.key(config.seed(), "flow", from.id(), to.id()), repeat));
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
    for (Span first : presence.computeIfAbsent(a, nodeList::presence)) {
      for (Span second : presence.computeIfAbsent(b, nodeList::presence)) {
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
  static NodeSpec end(RunConfig config, ConfigValue id, NodeSpec node) {
    if (!node.has(config.network().radio())) {
      throw id.fault(
          Text.quote(node.id())
              + " lacks the radio that carries data, '"
              + config.dataRadio().name()
              + "'");
    }
    return node;
  }

  static Load load(RunConfig config, ConfigValue entry) {
    ConfigValue size = entry.get("size", "1000B");
    int bytes = size.bytes("1B", "9000B");
    int mtu = config.network().mtu();
    if (config.network().external() && bytes + UDP_OVERHEAD_BYTES > mtu) {
      throw size.fault(
          "with external routing, this and "
              + UDP_OVERHEAD_BYTES
              + " bytes of headers must fit network.mtu, "
              + mtu
              + "B");
    }
    ConfigValue rate = entry.get("rate", "10kbps");
    double intervalNs = bytes * 8e9 / rate.quantity(Quantity.RATE, "0.01bps", "100Gbps");
    if (intervalNs < MIN_INTERVAL_NS) {
      throw rate.fault("over the limit of 2,000,000 packets a second; lower it, or raise 'size'");
    }
    return new Load(entry, bytes, intervalNs, (int) entry.get("dscp", "0").integer(0, 63));
  }
}
