package io.skymesh.controller.scenario;

import io.skymesh.controller.tracks.Airline;
import io.skymesh.controller.tracks.Airport;
import io.skymesh.controller.tracks.PlainTracks;
import io.skymesh.controller.tracks.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import io.skymesh.core.control.RunRules;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code nodes}: single nodes, track files and generators. */
final class NodeReader {

  private final Path scenarioFile;
  private final List<Path> folders;
  private final Places places;
  private final RunRules rules;
  private final Roll roll;
  private final List<String> warnings;
  private final Map<String, Path> files = new LinkedHashMap<>();

  NodeReader(
      Path scenarioFile,
      List<Path> folders,
      Places places,
      RunRules rules,
      Roll roll,
      List<String> warnings) {
    this.warnings = warnings;
    this.scenarioFile = scenarioFile;
    this.folders = folders;
    this.rules = rules;
    this.roll = roll;
    this.places = places;
  }

  /** Adds the nodes to the roll. Track files get portable names, which are returned. */
  Map<String, Path> read(Value nodes) {
    if (nodes.items().isEmpty()) {
      throw nodes.fault("expected at least one node");
    }
    for (Value source : nodes.items()) {
      source.allow(
          "id",
          "at",
          "tracks",
          "generate",
          "count",
          "prefix",
          "airports",
          "area",
          "alt",
          "freeze",
          "radios",
          "terminals");
      List<Integer> radios = radios(source);
      int terminals = terminals(source, radios);
      List<Track> tracks =
          source.has("freeze") ? frozen(source.get("freeze"), tracks(source)) : tracks(source);
      tracks.forEach(track -> roll.add(source, track, radios, terminals));
    }
    return files;
  }

  private List<Track> tracks(Value source) {
    if (Stream.of("at", "tracks", "generate").filter(source::has).count() != 1) {
      throw source.fault("expected exactly one of 'at', 'tracks' and 'generate'");
    }
    if (source.has("generate")) {
      source.forbid("generated nodes are numbered; use 'prefix' to name them", "id");
      return generate(source);
    }
    source.forbid("goes with 'generate'", "count", "prefix", "airports", "area", "alt");
    if (source.has("tracks")) {
      source.forbid("a track file has its own ids", "id");
      List<Track> tracks = file(source.get("tracks"));
      if (!source.has("freeze")) {
        warnOfAbsence(source.get("tracks"), tracks);
      }
      return tracks;
    }
    return List.of(Track.still(source.get("id").text(), places.point(source.get("at"))));
  }

  private List<Track> file(Value name) {
    String text = name.text();
    try {
      Path given = Path.of(text);
      Path beside = scenarioFile.resolveSibling(given);
      Path file =
          name.fromCommandLine() && Files.exists(given)
              ? given
              : Stream.concat(
                      Stream.of(beside), folders.stream().map(folder -> folder.resolve(given)))
                  .filter(Files::exists)
                  .findFirst()
                  .orElse(beside);
      List<Track> tracks = PlainTracks.read(file);

      name.replaceText("tracks-" + files.size() + ".csv");
      files.put(name.text(), file);
      return tracks;
    } catch (InvalidPathException e) {
      throw name.fault("not a valid path");
    } catch (BadInputException e) {
      throw name.fault(RunFailedException.describe(e));
    }
  }

  private void warnOfAbsence(Value name, List<Track> tracks) {
    long never =
        tracks.stream()
            .filter(track -> track.flights().stream().allMatch(flight -> flight.size() == 1))
            .count();
    if (never > 0) {
      warnings.add(
          name.describe(
              Words.format(
                  "%,d of its %,d aircraft will never be present, for want of two reports within 2"
                      + " minutes",
                  never, tracks.size())));
    }
    long endNs =
        tracks.stream()
            .mapToLong(track -> track.flights().getLast().getLast().timeNs())
            .max()
            .orElse(0);
    if (endNs + Nanos.SECOND < rules.durationNs()) {
      warnings.add(
          name.describe(
              "the file ends at "
                  + Words.seconds(endNs)
                  + ", and all its aircraft are gone from then on"));
    }
  }

  private List<Track> generate(Value source) {
    boolean airline =
        source.get("generate").oneOf("generator", List.of("airline", "random")).equals("airline");
    int count = (int) source.get("count").integer(1, Roll.MOST_NODES);
    String prefix = source.get("prefix", airline ? "SKY" : "n").text();
    Function<String, Track> maker = airline ? airline(source) : random(source);
    return IntStream.rangeClosed(1, count)
        .mapToObj(number -> maker.apply(prefix + number))
        .toList();
  }

  private Function<String, Track> airline(Value source) {
    source.forbid("goes with 'generate: random'", "area", "alt");
    Map<String, Airport> airports = Airport.all();
    if (source.has("airports")) {
      airports
          .keySet()
          .retainAll(
              source.list("airports").stream()
                  .map(code -> code.oneOf("airport", airports.keySet()))
                  .toList());
    }
    Airline airline = new Airline(airports.values());
    if (!airline.hasRoutes()) {
      throw source
          .get("airports")
          .fault(
              Words.format(
                  "needs two airports at least %.0f km apart", Airline.SHORTEST_ROUTE_M / 1000));
    }
    long untilNs =
        source.has("freeze")
            ? source.get("freeze").timeNs("0s", ScenarioLoader.LONGEST_RUN) + 1
            : roll.untilNs();
    return id -> airline.fly(rules.seed(), id, untilNs);
  }

  private Function<String, Track> random(Value source) {
    source.forbid("goes with 'generate: airline'", "airports");
    Value area = source.get("area").allow("width", "height");
    double widthM = area.get("width").quantity(Quantity.LENGTH, "0m", Places.FARTHEST);
    double heightM = area.get("height").quantity(Quantity.LENGTH, "0m", Places.FARTHEST);
    double altM = Places.altitude(source.get("alt", "10km"));
    return id -> Track.still(id, places.frame().scatter(rules.seed(), id, widthM, heightM, altM));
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
