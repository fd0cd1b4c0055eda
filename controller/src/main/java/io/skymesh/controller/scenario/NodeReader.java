package io.skymesh.controller.scenario;

import io.skymesh.controller.tracks.Track;
import io.skymesh.controller.tracks.Waypoint;
import io.skymesh.core.Words;
import io.skymesh.core.control.RunRules;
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
  private final Places places;
  private final RunRules rules;
  private final Roll roll;
  private final Generators generators;

  NodeReader(TrackFiles trackFiles, Places places, RunRules rules, Roll roll) {
    this.trackFiles = trackFiles;
    this.rules = rules;
    this.roll = roll;
    this.places = places;
    generators = new Generators(places, rules.seed());
  }

  /** Adds the nodes to the roll. */
  void read(Value nodes) {
    if (nodes.items().isEmpty()) {
      throw nodes.fault("expected at least one node");
    }
    for (Value source : nodes.items()) {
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
      tracks.forEach(track -> roll.add(source, track, kit));
    }
  }

  private List<Track> tracks(Value source) {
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
              ? source.get("freeze").timeNs("0s", ScenarioLoader.LONGEST_RUN) + 1
              : roll.untilNs());
    }
    Generators.forbid(source, List.of());
    String id = source.get("id").text();
    return List.of(
        source.has("at")
            ? Track.still(id, places.point(source.get("at")))
            : Track.through(id, waypoints(source.get("waypoints"))));
  }

  private List<Waypoint> waypoints(Value list) {
    if (list.items().isEmpty()) {
      throw list.fault("expected at least one waypoint");
    }
    List<Waypoint> points = new ArrayList<>();
    for (Value item : list.items()) {
      long timeNs = item.allow("time", "at").get("time").timeNs("0s", ScenarioLoader.LONGEST_RUN);
      if (!points.isEmpty() && timeNs <= points.getLast().timeNs()) {
        throw item.get("time").fault("is not after that of the waypoint before");
      }
      points.add(new Waypoint(timeNs, places.point(item.get("at"))));
    }
    return points;
  }

  private Map<Integer, Double> ranges(Value source, List<Integer> radios) {
    Map<Integer, Double> ranges = new TreeMap<>();
    source
        .section("ranges")
        .entries()
        .forEach(
            (name, range) -> {
              int index = rules.radios().stream().map(RadioSpec::name).toList().indexOf(name);
              if (!radios.contains(index) || rules.radios().get(index).steering() != null) {
                throw range.fault(Words.quote(name) + " is not an omni radio of these nodes");
              }
              ranges.put(index, range.quantity(Quantity.LENGTH, "1m", "100000km"));
            });
    return ranges;
  }

  private List<Integer> radios(Value source) {
    if (!source.has("radios")) {
      return IntStream.range(0, rules.radios().size()).boxed().toList();
    }
    List<Integer> radios =
        source.list("radios").stream()
            .map(name -> RadioReader.find(rules.radios(), name))
            .distinct()
            .toList();
    NetworkSpec.Topology topology = rules.network().topology();
    if (topology != null
        && radios.contains(rules.network().radio())
        && !radios.contains(topology.positionsRadio())) {
      throw source
          .get("radios")
          .fault(
              Words.format(
                  "'%s' cannot be pointed without the position reports of '%s'",
                  rules.dataRadio().name(), rules.radios().get(topology.positionsRadio()).name()));
    }
    return radios;
  }

  private int terminals(Value source, List<Integer> radios) {
    if (radios.stream().allMatch(radio -> rules.radios().get(radio).steering() == null)) {
      source.forbid("is for nodes with a directional radio", "terminals");
    }
    return source.has("terminals")
        ? (int) source.get("terminals").integer(1, RadioSpec.MOST_TERMINALS)
        : 0;
  }

  /** Holds those that are present at an instant still where they are then. */
  private static List<Track> frozen(Value instant, List<Track> tracks) {
    long timeNs = instant.timeNs("0s", ScenarioLoader.LONGEST_RUN);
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
