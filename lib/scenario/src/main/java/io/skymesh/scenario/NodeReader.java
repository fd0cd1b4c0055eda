package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.mobility.Track;
import io.skymesh.api.mobility.Waypoint;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.units.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code nodes}: single nodes, track files and generators. */
final class NodeReader {

  private final TrackFiles trackFiles;
  private final PositionReader places;
  private final RunConfig config;
  private final NodeList nodeList;
  private final Generators generators;

  NodeReader(TrackFiles trackFiles, PositionReader places, RunConfig config, NodeList nodeList) {
    this.trackFiles = trackFiles;
    this.config = config;
    this.nodeList = nodeList;
    this.places = places;
    generators = new Generators(places, config.seed());
  }

  /** Adds the nodes to the roll. */
  void read(ConfigValue nodes) {
    if (nodes.items().isEmpty()) {
      throw nodes.fault("expected at least one node");
    }
    for (ConfigValue source : nodes.items()) {
      source.allow(
          "id",
          "at",
          "waypoints",
          "tracks",
          "generate",
          "count",
          "prefix",
          "airports",
          "area",
          "alt",
          "centre",
          "speed",
          "pause",
          "alpha",
          "step",
          "turn",
          "pitch",
          "radius",
          "columns",
          "freeze",
          "radios",
          "terminals",
          "ranges",
          "slots",
          "format",
          "dates",
          "zone",
          "strict",
          "gap",
          "maxSpeed",
          "reckon",
          "shift",
          "from",
          "to",
          "minAlt",
          "generalAviation",
          "sample");
      List<Integer> radios = radios(source);
      NodeSpec kit =
          new NodeSpec(
              0,
              "",
              radios,
              terminals(source, radios),
              ranges(source, radios),
              (int) source.get("slots", "1").integer(1, 1_000));
      List<Track> tracks =
          source.has("freeze") ? frozen(source.get("freeze"), tracks(source)) : tracks(source);
      tracks.forEach(track -> nodeList.add(source, track, kit));
    }
  }

  private List<Track> tracks(ConfigValue source) {
    if (Stream.of("at", "waypoints", "tracks", "generate").filter(source::has).count() != 1) {
      throw source.fault("expected exactly one of 'at', 'waypoints', 'tracks' and 'generate'");
    }
    if (source.has("tracks")) {
      return trackFiles.read(source);
    }
    TrackFiles.forbid(source);
    if (source.has("generate")) {
      source.forbid("generated nodes are numbered; use 'prefix' to name them", "id");
      return generators.read(
          source,
          source.has("freeze")
              ? source.get("freeze").timeNs("0s", ScenarioLoader.MAX_DURATION) + 1
              : nodeList.untilNs());
    }
    Generators.forbid(source, List.of());
    String id = source.get("id").text();
    return List.of(
        source.has("at")
            ? Track.still(id, places.point(PositionReader.POINT.read(source.get("at"))))
            : Track.through(id, waypoints(source.get("waypoints"))));
  }

  private List<Waypoint> waypoints(ConfigValue list) {
    if (list.items().isEmpty()) {
      throw list.fault("expected at least one waypoint");
    }
    List<Waypoint> points = new ArrayList<>();
    for (ConfigValue item : list.items()) {
      long timeNs = item.allow("time", "at").get("time").timeNs("0s", ScenarioLoader.MAX_DURATION);
      if (!points.isEmpty() && timeNs <= points.getLast().timeNs()) {
        throw item.get("time").fault("is not after that of the waypoint before");
      }
      points.add(new Waypoint(timeNs, places.point(PositionReader.POINT.read(item.get("at")))));
    }
    return points;
  }

  private Map<Integer, Double> ranges(ConfigValue source, List<Integer> radios) {
    Map<Integer, Double> ranges = new TreeMap<>();
    source
        .section("ranges")
        .entries()
        .forEach(
            (name, range) -> {
              int index = config.radios().stream().map(RadioSpec::name).toList().indexOf(name);
              if (!radios.contains(index) || config.radios().get(index).steering() != null) {
                throw range.fault(Text.quote(name) + " is not an omni radio of these nodes");
              }
              ranges.put(index, range.quantity(Quantity.LENGTH, "1m", "100000km"));
            });
    return ranges;
  }

  private List<Integer> radios(ConfigValue source) {
    if (!source.has("radios")) {
      return IntStream.range(0, config.radios().size()).boxed().toList();
    }
    List<Integer> radios =
        source.list("radios").stream()
            .map(name -> RadioReader.find(config.radios(), name))
            .distinct()
            .toList();
    NetworkSpec.Topology topology = config.network().topology();
    if (topology != null
        && radios.contains(config.network().radio())
        && !radios.contains(topology.positionsRadio())) {
      throw source
          .get("radios")
          .fault(
              Text.format(
                  "'%s' cannot be pointed without the position reports of '%s'",
                  config.dataRadio().name(),
                  config.radios().get(topology.positionsRadio()).name()));
    }
    return radios;
  }

  private int terminals(ConfigValue source, List<Integer> radios) {
    if (radios.stream().allMatch(radio -> config.radios().get(radio).steering() == null)) {
      source.forbid("is for nodes with a directional radio", "terminals");
    }
    return source.has("terminals")
        ? (int) source.get("terminals").integer(1, RadioSpec.MAX_TERMINALS)
        : 0;
  }

  /** Holds those that are present at an instant still where they are then. */
  private static List<Track> frozen(ConfigValue instant, List<Track> tracks) {
    long timeNs = instant.timeNs("0s", ScenarioLoader.MAX_DURATION);
    List<Track> still =
        tracks.stream()
            .flatMap(
                track ->
                    Stream.ofNullable(track.pointAt(timeNs))
                        .map(point -> Track.still(track.id(), point)))
            .toList();
    if (still.isEmpty()) {
      throw instant.fault("no aircraft is present at that time");
    }
    return still;
  }
}
