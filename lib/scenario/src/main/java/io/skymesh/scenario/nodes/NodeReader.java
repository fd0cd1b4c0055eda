package io.skymesh.scenario.nodes;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.mobility.MobilityModel;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeBudget;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.units.Quantity;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.Scenario;
import io.skymesh.scenario.radios.LinkBudgets;
import io.skymesh.scenario.radios.RadioReader;
import io.skymesh.scenario.radios.RadioUsage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Declares and reads {@code nodes}, whose entries are single nodes, track files, generators and
 * feeds.
 */
public final class NodeReader {
  private static final ValueType<Long> TIME = ValueType.timeNs("0s", Scenario.MAX_DURATION);
  private static final ValueType<Double> RANGE =
      ValueType.quantity(Quantity.LENGTH, "1m", "100000km");

  private static final Key<Long> WAYPOINT_TIME =
      Key.required("time", TIME, "When the node is at this waypoint.");
  private static final Key<Settings> WAYPOINT_AT =
      Key.required("at", PositionReader.POINT, "The position of the waypoint.");

  private static final Key<String> ID =
      Key.optional("id", ValueType.text(), "The id of a single node, which has at or waypoints.");
  private static final Key<Settings> AT =
      Key.optional("at", PositionReader.POINT, "The position of a node that stands still.");
  private static final Key<List<Settings>> WAYPOINTS =
      Key.optional(
          "waypoints",
          ValueType.list(ValueType.section(WAYPOINT_TIME, WAYPOINT_AT)).withSchema("minItems", 1),
          "The waypoints of a node that moves. It waits at the first one, and stays at the last.");
  private static final Key<Long> FREEZE =
      Key.optional(
          "freeze",
          TIME,
          "Keeps only the nodes that are present at this time, and holds them still where they are"
              + " then.");
  private static final Key<List<ConfigValue>> RADIOS =
      Key.optional(
          "radios",
          ValueType.list(ValueType.text().unread()),
          "The names of the radios that these nodes have. The default is all.");
  private static final Key<Integer> TERMINALS =
      Key.optional(
          "terminals",
          ValueType.integer(1, RadioSpec.MAX_TERMINALS),
          "How many directional terminals each of these nodes has. The default is the radio's"
              + " number.");
  private static final Key<Map<String, ConfigValue>> RANGES =
      Key.section(
          "ranges",
          ValueType.mapping(RANGE.unread()),
          "How far the frames of these nodes reach, by omni radio. The default is the radio's"
              + " range.");
  private static final Key<Integer> SLOTS =
      Key.of(
          "slots",
          ValueType.integer(1, 1_000),
          "1",
          "How many time slots each of these nodes has in one round of a radio with time slots.");

  private static final List<Key<?>> FORM_KEYS =
      List.of(ID, AT, WAYPOINTS, TrackFiles.TRACKS, GeneratorReader.GENERATE);
  private static final List<Key<?>> COMMON_KEYS =
      List.of(
          Equipage.EQUIPPED,
          FREEZE,
          RADIOS,
          TERMINALS,
          RANGES,
          LinkBudgets.OWN_KEY,
          SLOTS,
          GroundLevel.ABOVE_GROUND);

  private static final ValueType<Settings> ENTRY =
      ValueType.section(
              FORM_KEYS, GeneratorReader.KEYS, COMMON_KEYS, TrackFiles.KEYS, FeedReader.KEYS)
          .withForms(
              List.of(ID, AT),
              List.of(ID, WAYPOINTS),
              List.of(TrackFiles.TRACKS),
              List.of(GeneratorReader.GENERATE, GeneratorReader.COUNT),
              List.of(FeedReader.LIVE, GeneratorReader.COUNT));

  public static final Key<ConfigValue> KEY =
      Key.required(
          "nodes",
          ValueType.list(ENTRY).withSchema("minItems", 1).unread(),
          "The nodes. Each entry makes one node or a group of nodes.");

  private final TrackFiles trackFiles;
  private final FeedReader feeds;
  private final PositionReader positions;
  private final GroundLevel groundLevel;
  private final LinkBudgets budgets;
  private final RunConfig config;
  private final NodeList nodeList;
  private final GeneratorReader generators;

  public NodeReader(
      TrackFiles trackFiles,
      FeedReader feeds,
      PositionReader positions,
      GroundLevel groundLevel,
      LinkBudgets budgets,
      RunConfig config,
      NodeList nodeList) {
    this.groundLevel = groundLevel;
    this.budgets = budgets;
    this.trackFiles = trackFiles;
    this.feeds = feeds;
    this.config = config;
    this.nodeList = nodeList;
    this.positions = positions;
    generators = new GeneratorReader(positions, config);
    List<String> reserved =
        Stream.concat(FORM_KEYS.stream(), COMMON_KEYS.stream()).map(Key::name).toList();
    Plugins.of(MobilityModel.class).reserve(reserved);
    Plugins.of(TrackFormat.class).reserve(reserved);
  }

  /** Adds the nodes of all the entries to the node list. */
  public void read(ConfigValue nodes) {
    if (nodes.items().isEmpty()) {
      throw nodes.fault("expected at least one node");
    }
    for (ConfigValue item : nodes.items()) {
      Settings entry = ENTRY.read(item);
      List<Integer> radios = radios(entry);
      int terminals = terminals(entry, radios);
      Map<Integer, Double> rangesM = ranges(entry, radios);
      NodeSpec template =
          new NodeSpec(
              0,
              "",
              radios,
              terminals,
              rangesM,
              entry.get(SLOTS),
              ownBudgets(entry, radios, rangesM));
      if (entry.has(FeedReader.LIVE)) {
        entry.forbid("does not go with 'live'", notForFeeds());
        feeds.add(entry, template);
      } else {
        add(entry, template);
      }
      warnUnused(entry, radios);
    }
    if (nodeList.nodes().isEmpty()) {
      throw nodes.fault("no node is left: no aircraft is both equipped and present during the run");
    }
  }

  private static List<Key<?>> notForFeeds() {
    List<Key<?>> ofFleets = List.of(Equipage.EQUIPPED, FREEZE, GroundLevel.ABOVE_GROUND);
    return without(
        Stream.of(FORM_KEYS, GeneratorReader.KEYS, TrackFiles.KEYS, ofFleets)
            .flatMap(List::stream)
            .toList(),
        Stream.concat(FeedReader.KEYS.stream(), FeedReader.SHARED_KEYS.stream()).toList());
  }

  /** The equipped aircraft are chosen from the whole fleet, so they are the same at any time. */
  private void add(Settings entry, NodeSpec template) {
    List<Track> fleet = tracks(entry);
    Set<String> equipped = Equipage.choose(fleet, entry.get(Equipage.EQUIPPED), config.seed());
    boolean leavesOutAbsent =
        entry
            .find(GeneratorReader.GENERATE)
            .filter(MobilityModel::leavesOutAbsentNodes)
            .isPresent();
    for (Track track : entry.has(FREEZE) ? freeze(entry, fleet) : fleet) {
      if (!equipped.contains(track.id())) {
        nodeList.leaveOut(entry.value(), track.id(), "is not equipped");
      } else if (leavesOutAbsent
          && track.flights().getFirst().getFirst().timeNs() >= config.durationNs()) {
        nodeList.leaveOut(entry.value(), track.id(), "does not fly before the run ends");
      } else {
        nodeList.add(
            entry.value(), track, template, flight -> groundLevel.place(entry, track.id(), flight));
      }
    }
  }

  /** Whether a generator or a track file has placed nodes around the scenario's origin. */
  public boolean usedOrigin() {
    return generators.usedOrigin()
        || trackFiles.usedOrigin()
        || nodeList.feeds().stream().anyMatch(feed -> feed.kind() == Feed.Kind.STREAM);
  }

  private void warnUnused(Settings entry, List<Integer> radios) {
    RadioUsage usage = new RadioUsage(config);
    if (entry.has(AT)) {
      entry.warnUnused("a node with 'at' stands still anyway", FREEZE);
    }
    if (radios.stream().noneMatch(usage::hasSlots)) {
      entry.warnUnused("these nodes use no radio whose mac has time slots", SLOTS);
    }
    if (config.dataRadio().steering() == null || !radios.contains(config.network().radio())) {
      entry.warnUnused("these nodes use no directional radio", TERMINALS);
    }
    Map<String, ConfigValue> ranges = entry.get(RANGES);
    for (int radio : radios) {
      ConfigValue range = ranges.get(config.radios().get(radio).name());
      if (range != null && !usage.isUsed(radio)) {
        range.markUnused(usage.whyUnused(radio));
      }
    }
  }

  private List<Track> tracks(Settings entry) {
    if (Stream.of(AT, WAYPOINTS, TrackFiles.TRACKS, GeneratorReader.GENERATE)
            .filter(entry::has)
            .count()
        != 1) {
      throw entry.fault(
          "expected exactly one of 'at', 'waypoints', 'tracks', 'generate' and 'live'");
    }
    // A plug-in may have a key of the same name as one of a feed's.
    entry.forbid(
        "goes with 'live'",
        without(without(FeedReader.KEYS, GeneratorReader.KEYS), TrackFiles.KEYS));
    if (entry.has(TrackFiles.TRACKS)) {
      entry.forbid("a track file has its own ids", ID);
      entry.forbid("goes with 'generate'", without(GeneratorReader.KEYS, TrackFiles.KEYS));
      return trackFiles.read(entry, entry.has(FREEZE));
    }
    entry.forbid("goes with 'tracks'", without(TrackFiles.KEYS, GeneratorReader.KEYS));
    if (entry.has(GeneratorReader.GENERATE)) {
      entry.forbid("generated nodes are numbered; use 'prefix' to name them", ID);
      return generators.read(entry, entry.has(FREEZE) ? entry.get(FREEZE) + 1 : nodeList.untilNs());
    }
    entry.forbid("goes with 'generate'", GeneratorReader.KEYS);
    entry.forbid(
        "is a share of a fleet, so it goes with 'generate' or 'tracks'", Equipage.EQUIPPED);
    String id = entry.get(ID);
    return List.of(
        entry.has(AT)
            ? Track.still(id, positions.point(entry.get(AT)))
            : Track.through(id, waypoints(entry)));
  }

  /** Compares by name, because generators and track files both have keys such as {@code area}. */
  private static List<Key<?>> without(List<Key<?>> keys, List<Key<?>> others) {
    Set<String> otherNames = others.stream().map(Key::name).collect(Collectors.toSet());
    return keys.stream().filter(key -> !otherNames.contains(key.name())).toList();
  }

  private List<Waypoint> waypoints(Settings entry) {
    List<Waypoint> points = new ArrayList<>();
    for (Settings waypoint : entry.get(WAYPOINTS)) {
      long timeNs = waypoint.get(WAYPOINT_TIME);
      if (!points.isEmpty() && timeNs <= points.getLast().timeNs()) {
        throw waypoint.fault(WAYPOINT_TIME, "is not after that of the waypoint before");
      }
      points.add(new Waypoint(timeNs, positions.point(waypoint.get(WAYPOINT_AT))));
    }
    if (points.isEmpty()) {
      throw entry.fault(WAYPOINTS, "expected at least one waypoint");
    }
    return points;
  }

  private Map<Integer, Double> ranges(Settings entry, List<Integer> radios) {
    Map<Integer, Double> rangesM = new TreeMap<>();
    entry
        .get(RANGES)
        .forEach(
            (name, range) -> {
              int index = omniRadio(name, range, radios);
              double rangeM = RANGE.read(range);
              budgets.checkOwnRange(config.radios().get(index), range, rangeM);
              rangesM.put(index, rangeM);
            });
    return rangesM;
  }

  private Map<Integer, NodeBudget> ownBudgets(
      Settings entry, List<Integer> radios, Map<Integer, Double> rangesM) {
    Map<Integer, NodeBudget> own = new TreeMap<>();
    RadioUsage usage = new RadioUsage(config);
    entry
        .get(LinkBudgets.OWN_KEY)
        .forEach(
            (name, terms) -> {
              int index = omniRadio(name, terms.value(), radios);
              own.put(
                  index, budgets.readOwn(config.radios().get(index), terms, rangesM.get(index)));
              if (!usage.isUsed(index)) {
                terms.value().markUnused(usage.whyUnused(index));
              }
            });
    return own;
  }

  private int omniRadio(String name, ConfigValue where, List<Integer> radios) {
    int index = config.radios().stream().map(RadioSpec::name).toList().indexOf(name);
    if (!radios.contains(index) || config.radios().get(index).steering() != null) {
      throw where.fault(Text.quote(name) + " is not an omni radio of these nodes");
    }
    return index;
  }

  private List<Integer> radios(Settings entry) {
    if (!entry.has(RADIOS)) {
      return IntStream.range(0, config.radios().size()).boxed().toList();
    }
    List<Integer> radios =
        entry.get(RADIOS).stream()
            .map(name -> RadioReader.find(config.radios(), name))
            .distinct()
            .toList();
    NetworkSpec.Topology topology = config.network().topology();
    if (topology != null
        && radios.contains(config.network().radio())
        && !radios.contains(topology.positionsRadio())) {
      throw entry.fault(
          RADIOS,
          Text.format(
              "'%s' cannot be pointed without the position reports of '%s'",
              config.dataRadio().name(), config.radios().get(topology.positionsRadio()).name()));
    }
    return radios;
  }

  private int terminals(Settings entry, List<Integer> radios) {
    if (radios.stream().allMatch(radio -> config.radios().get(radio).steering() == null)) {
      entry.forbid("is for nodes with a directional radio", TERMINALS);
    }
    return entry.find(TERMINALS).orElse(0);
  }

  /** Keeps the nodes that are present at the time of the freeze, and holds them still there. */
  private static List<Track> freeze(Settings entry, List<Track> tracks) {
    long timeNs = entry.get(FREEZE);
    List<Track> still =
        tracks.stream()
            .flatMap(
                track ->
                    Stream.ofNullable(track.pointAt(timeNs))
                        .map(point -> Track.still(track.id(), point)))
            .toList();
    if (still.isEmpty()) {
      throw entry.fault(FREEZE, "no aircraft is present at that time");
    }
    return still;
  }
}
