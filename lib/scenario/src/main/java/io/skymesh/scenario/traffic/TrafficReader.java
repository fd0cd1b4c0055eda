package io.skymesh.scenario.traffic;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.traffic.schedule.TrafficModels;
import io.skymesh.core.Seeds;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.TimeSpan;
import io.skymesh.scenario.WindowReader;
import io.skymesh.scenario.files.ScenarioFiles;
import io.skymesh.scenario.nodes.NodeList;
import io.skymesh.scenario.nodes.NodeSelector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.LongStream;

/** Declares {@code traffic}, and reads each of its entries into flows. */
public final class TrafficReader {

  private static final int MAX_PERIODS = 10_000;

  private static final Key<ConfigValue> FROM =
      Key.optional("from", NodeSelector.TYPE, "The sources. Each gets a flow of its own.");
  private static final Key<ConfigValue> TO =
      Key.optional(
          "to",
          NodeSelector.TYPE,
          "The destinations. Each source gets a flow to each, except to itself.");
  private static final Key<Integer> PICK =
      Key.optional(
          "pick",
          ValueType.integer(1, FlowList.MAX_FLOWS),
          "Each source sends to only this many of the destinations, which are drawn at random.");
  private static final Key<Long> REDRAW =
      Key.optional(
          "redraw",
          ValueType.timeNs("1ms", Scenario.MAX_DURATION),
          "Draws pairs, or the destinations of pick, anew at this interval.");
  private static final Key<Integer> PAIRS =
      Key.optional(
          "pairs",
          ValueType.integer(1, FlowList.MAX_FLOWS),
          "Makes this many flows between random pairs of nodes, in place of from and to.");
  private static final Key<ConfigValue> GROUP =
      Key.optional(
          "group",
          ValueType.text().unread(),
          "Sends to a multicast group in place of one node. Give the group's address, or all.");
  private static final Key<ConfigValue> AMONG =
      Key.optional("among", NodeSelector.TYPE, "The nodes from which pairs are drawn.");

  public static final Key<List<Settings>> KEY =
      Key.list(
          "traffic",
          ValueType.list(
              ValueType.section(
                      List.of(FROM, TO, PICK, PAIRS, GROUP, AMONG, REDRAW),
                      FlowFactory.KEYS,
                      WindowReader.KEYS)
                  .withForms(List.of(FROM, TO), List.of(PAIRS), List.of(FROM, GROUP))),
          "Flows of UDP packets, which the report follows from end to end.");

  private final RunConfig config;
  private final NodeList nodeList;
  private final ScenarioFiles files;
  private final List<String> warnings;
  private final NodePairs nodePairs;
  private final FlowList flows;
  private final FlowList groupFlows;

  /** How many entries have had {@code pick} so far. */
  private int picks;

  public TrafficReader(
      RunConfig config, NodeList nodeList, ScenarioFiles files, List<String> warnings) {
    this.files = files;
    this.config = config;
    this.nodeList = nodeList;
    this.warnings = warnings;
    nodePairs = new NodePairs(config.seed(), nodeList);
    flows = new FlowList(config.seed());
    groupFlows = new FlowList(config.seed());
  }

  /** The flows to groups, once {@link #read} has returned the others. */
  public List<Flow> groupFlows() {
    return groupFlows.all();
  }

  public List<Flow> read(List<Settings> entries, Mission mission) {
    for (Settings entry : entries) {
      TimeSpan window = WindowReader.read(entry, config.durationNs());
      List<TimeSpan> periods = periods(entry, window);
      FlowFactory factory = factory(entry, periods.getFirst().lengthNs());
      int earlier = flows.size();
      int earlierToGroups = groupFlows.size();
      if (entry.has(GROUP)) {
        entry.forbid("does not go with 'group'", TO, PAIRS, AMONG, PICK, REDRAW);
        addGroupFlows(entry, group(entry.get(GROUP), mission), factory, window);
      } else if (entry.has(PAIRS)) {
        entry.forbid("'pairs' chooses its own ends", FROM, TO, PICK);
        addPairs(entry, factory, periods);
      } else {
        entry.forbid("goes with 'pairs'", AMONG);
        addNamed(entry, factory, periods);
      }
      warnOfLateDraws(entry, periods, earlier);
      flows.checkCopies(entry, factory, earlier);
      groupFlows.checkCopies(entry, factory, earlierToGroups);
    }
    return flows.all();
  }

  private void warnOfLateDraws(Settings entry, List<TimeSpan> periods, int firstFlow) {
    if (!config.untilStopped() || periods.size() > 1 || !(entry.has(PAIRS) || entry.has(PICK))) {
      return;
    }
    long latestNs =
        flows.all().subList(firstFlow, flows.size()).stream()
            .mapToLong(Flow::startNs)
            .max()
            .orElse(0);
    if (latestNs > periods.getFirst().startNs()) {
      warnings.add(
          entry.describe(
              "the ends are drawn for all of 'maxDuration', so flows start as late as "
                  + Text.seconds(latestNs)
                  + ", and an earlier stop leaves those out"));
    }
  }

  /** Cuts an entry's window into the periods for which its ends are drawn. */
  private List<TimeSpan> periods(Settings entry, TimeSpan window) {
    long periodNs = entry.find(REDRAW).orElse(Long.MAX_VALUE);
    if (!entry.has(PAIRS) && !entry.has(PICK)) {
      entry.warnUnused("only 'pairs' and 'pick' are drawn", REDRAW);
      return List.of(window);
    }
    if (periodNs >= window.lengthNs()) {
      entry.warnUnused("the flows stop before the first redraw", REDRAW);
      return List.of(window);
    }
    if (Math.ceilDiv(window.lengthNs(), periodNs) > MAX_PERIODS) {
      throw entry.fault(
          REDRAW,
          Text.format("over the limit of %,d draws", MAX_PERIODS)
              + (config.untilStopped() ? "; lower 'maxDuration', or give a 'stop'" : ""));
    }
    return LongStream.iterate(window.startNs(), window::contains, startNs -> startNs + periodNs)
        .mapToObj(startNs -> new TimeSpan(startNs, startNs + periodNs).within(window))
        .toList();
  }

  private FlowFactory factory(Settings entry, long flowLengthNs) {
    int maxBytes = TrafficModels.maxPayloadBytes(config.network());
    FlowFactory factory =
        new FlowFactory(
            entry,
            config.network(),
            name -> new ModelFile(name, files.include(name), flowLengthNs, maxBytes, warnings));
    factory.warn(config, flowLengthNs, warnings);
    return factory;
  }

  public static void warnOfUnusedDscp(Settings scenario, String reason) {
    scenario.get(KEY).forEach(entry -> entry.warnUnused(reason, FlowFactory.DSCP));
  }

  public static boolean hasGroupFlows(Settings scenario) {
    return scenario.get(KEY).stream().anyMatch(entry -> entry.has(GROUP));
  }

  private int group(ConfigValue name, Mission mission) {
    if (config.network().external()) {
      throw name.fault("routing 'external' floods nothing, so it carries no packets for groups");
    }
    int group =
        name.text().equals("all")
            ? Mission.EVERYONE
            : mission.groupOf(MissionReader.groupAddress(name));
    if (group == Mission.NO_GROUP) {
      throw name.fault("mission.groups has no such address");
    }
    return group;
  }

  private void addGroupFlows(Settings entry, int group, FlowFactory factory, TimeSpan window) {
    if (factory.responses() != null) {
      throw entry.fault(GROUP, "a group cannot answer requests; name the destinations in 'to'");
    }
    ConfigValue sources = entry.get(FROM);
    for (NodeSpec from : NodeSelector.choose(nodeList.nodes(), sources)) {
      requireDataRadio(config, sources, from);
      groupFlows.addToGroup(entry, from, group, entry.get(GROUP).text(), factory, window);
    }
  }

  /** Where either end is a selection, a node that is at both ends gets no flow to itself. */
  private void addNamed(Settings entry, FlowFactory factory, List<TimeSpan> periods) {
    List<NodeSpec> sources = ends(entry.get(FROM));
    List<NodeSpec> destinations = ends(entry.get(TO));
    long atBothEnds = sources.stream().filter(new HashSet<>(destinations)::contains).count();
    long pairs = (long) sources.size() * destinations.size() - atBothEnds;
    if (pairs == 0) {
      if (!isSelection(entry.get(FROM)) && !isSelection(entry.get(TO))) {
        throw entry.fault(TO, "a flow's two ends must differ");
      }
      entry
          .value()
          .markUnused(
              sources.isEmpty() || destinations.isEmpty()
                  ? "no node that it names takes part in the run"
                  : "'from' names only the destination, so it makes no flow");
    } else if (entry.has(PICK)) {
      addPicked(entry, sources, destinations, factory, periods);
    } else {
      flows.checkRoom(entry, pairs * factory.flowsPerPair());
      addAll(entry, sources, destinations, factory, periods.getFirst());
    }
  }

  private static boolean isSelection(ConfigValue names) {
    return names.isList() || names.text().endsWith("*");
  }

  private List<NodeSpec> ends(ConfigValue names) {
    List<NodeSpec> nodes =
        isSelection(names)
            ? NodeSelector.choose(nodeList.nodes(), names)
            : List.of(nodeList.find(names));
    return nodes.stream().map(node -> requireDataRadio(config, names, node)).toList();
  }

  private void addAll(
      Settings entry,
      List<NodeSpec> sources,
      List<NodeSpec> destinations,
      FlowFactory factory,
      TimeSpan window) {
    boolean toSelection = isSelection(entry.get(TO));
    List<String> apart = new ArrayList<>();
    int pairs = 0;
    for (NodeSpec from : sources) {
      for (NodeSpec to : destinations) {
        if (from.address() != to.address()) {
          pairs++;
          if (nodePairs.overlap(from, to, window).lengthNs() <= 0) {
            apart.add(
                from.id() + " and " + to.id() + " are never both present while this flow runs");
          }
          for (TimeSpan span : toSelection ? presence(to, window) : List.of(window)) {
            flows.add(entry, from, to, factory, span, toSelection && isPlace(to));
          }
        }
      }
    }
    // In a fleet that comes and goes, some aircraft are always absent.
    if (!apart.isEmpty()
        && (apart.size() == pairs
            || !(hasWildcard(entry.get(FROM)) || hasWildcard(entry.get(TO))))) {
      warnings.add(
          entry.describe(
              apart.getFirst()
                  + (apart.size() == 1
                      ? ""
                      : ", nor are the ends of " + Text.count(apart.size() - 1, "more flow"))));
    }
  }

  /** The parts of a window in which a node is present according to its trajectory. */
  private List<TimeSpan> presence(NodeSpec node, TimeSpan window) {
    return nodeList.presence(node).stream()
        .map(span -> span.within(window))
        .filter(span -> span.lengthNs() > 0)
        .toList();
  }

  /** Only the run itself shows when a feed's place is present. */
  private boolean isPlace(NodeSpec node) {
    return nodeList.feedOf(node.address()).isPresent();
  }

  private static boolean hasWildcard(ConfigValue names) {
    return (names.isList() ? names.items() : List.of(names))
        .stream().anyMatch(name -> name.text().endsWith("*"));
  }

  /** As with random pairs, a flow runs while both of its ends are present. */
  private void addPicked(
      Settings entry,
      List<NodeSpec> sources,
      List<NodeSpec> destinations,
      FlowFactory factory,
      List<TimeSpan> periods) {
    int count = entry.get(PICK);
    if (count > destinations.size()) {
      throw entry.fault(PICK, "'to' names only " + Text.count(destinations.size(), "node"));
    }
    long key = Seeds.key(config.seed(), "pick", Integer.toString(picks++));
    int earlier = flows.size();
    for (int period = 0; period < periods.size(); period++) {
      TimeSpan span = periods.get(period);
      for (NodeSpec from : sources) {
        for (NodeSpec to :
            nodePairs.pick(from, destinations, count, span, Seeds.mix(key, period))) {
          flows.add(entry, from, to, factory, nodePairs.overlap(from, to, span), isPlace(to));
        }
      }
    }
    if (flows.size() == earlier) {
      throw entry.fault(PICK, "no source is ever present together with a destination");
    }
  }

  /** The flow of a random pair runs while both of its ends are present. */
  private void addPairs(Settings entry, FlowFactory factory, List<TimeSpan> periods) {
    int count = entry.get(PAIRS);
    flows.checkRoom(entry, (long) count * periods.size() * factory.flowsPerPair());
    List<NodeSpec> among =
        entry.has(AMONG)
            ? NodeSelector.choose(nodeList.nodes(), entry.get(AMONG))
            : nodeList.nodes();
    List<NodeSpec> candidates =
        among.stream()
            .filter(
                node ->
                    entry.has(AMONG)
                        ? config.canCarryPackets(node)
                        : node.has(config.network().radio()))
            .toList();
    int mostFound = 0;
    int shortPeriods = 0;
    for (int period = 0; period < periods.size(); period++) {
      TimeSpan span = periods.get(period);
      List<NodePairs.Pair> pairs = nodePairs.draw(candidates, count, span, period);
      mostFound = Math.max(mostFound, pairs.size());
      shortPeriods += pairs.size() < count ? 1 : 0;
      for (NodePairs.Pair pair : pairs) {
        flows.add(
            entry,
            pair.from(),
            pair.to(),
            factory,
            nodePairs.overlap(pair.from(), pair.to(), span),
            isPlace(pair.to()));
      }
    }
    if (mostFound < count) {
      throw entry.fault(
          PAIRS,
          "found only "
              + Text.count(mostFound, "ordered pair")
              + " of nodes that are present together");
    }
    if (shortPeriods > 0) {
      warnings.add(
          entry.describe(
              PAIRS,
              Text.format(
                  "%,d of the %,d draws have fewer pairs, because too few nodes are present"
                      + " together",
                  shortPeriods, periods.size())));
    }
  }

  /** Checks that a node can send or take data. */
  public static NodeSpec requireDataRadio(RunConfig config, ConfigValue id, NodeSpec node) {
    if (!config.canCarryPackets(node)) {
      throw id.fault(
          Text.quote(node.id())
              + " lacks the radio that carries data, '"
              + config.dataRadio().name()
              + "'");
    }
    return node;
  }
}
