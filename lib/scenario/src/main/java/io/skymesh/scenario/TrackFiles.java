package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.mobility.Track;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.importer.TrackImporter;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.recording.Recording;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an entry of {@code nodes} that has {@code tracks}. */
final class TrackFiles {
  private static final List<String> SHARED_WITH_GENERATORS =
      List.of("columns", "alt", "speed", "prefix", "area");

  private final Path scenarioFile;
  private final ScenarioLoader.Context context;
  private final PositionReader places;
  private final RunConfig config;
  private final List<String> warnings;
  private final Map<String, Path> files = new LinkedHashMap<>();

  TrackFiles(
      Path scenarioFile,
      ScenarioLoader.Context context,
      PositionReader places,
      RunConfig config,
      List<String> warnings) {
    this.scenarioFile = scenarioFile;
    this.context = context;
    this.places = places;
    this.config = config;
    this.warnings = warnings;
  }

  /** Refuses the keys of track files in an entry of another kind. */
  static void forbid(ConfigValue source) {
    source.forbid(
        "goes with 'tracks'",
        ImportOptions.KEYS.stream()
            .filter(key -> !SHARED_WITH_GENERATORS.contains(key))
            .toArray(String[]::new));
  }

  /** The files that were read, by the portable names that the scenario now has for them. */
  Map<String, Path> files() {
    return files;
  }

  List<Track> read(ConfigValue source) {
    source.forbid("a track file has its own ids", "id");
    Generators.forbid(source, SHARED_WITH_GENERATORS);
    Map<String, String> texts = new HashMap<>();
    ImportOptions.KEYS.stream()
        .filter(source::has)
        .forEach(key -> texts.put(key, text(key, source.get(key))));
    ImportOptions options =
        ImportOptions.of(
            new ImportOptions.Given(texts, false, (key, cause) -> source.get(key).fault(cause)),
            places.frame(),
            config.seed());
    ConfigValue names = source.get("tracks");
    List<Path> paths =
        (names.isList() ? names.items() : List.of(names)).stream().map(this::locate).toList();
    if (paths.isEmpty()) {
      throw names.fault("expected at least one file");
    }
    Recording recording;
    try {
      recording =
          TrackImporter.read(
              paths.stream().flatMap(path -> InputFile.find(path).stream()).toList(),
              options,
              context.progress());
    } catch (BadInputException e) {
      throw names.fault(RunFailedException.describe(e));
    }
    recording.findings().lines().forEach(line -> warnings.add(names.describe(line)));
    names.replaceItems(recording.files().stream().map(Path::of).map(this::portable).toList());
    List<Track> tracks = recording.delayed(options.shiftNs());
    if (tracks.isEmpty()) {
      throw source.get("shift").fault("moves every report before the start of the run");
    }
    if (!source.has("freeze")) {
      warnOfAbsence(names, tracks);
    }
    return tracks;
  }

  /** A file keeps its own name, from which a track may take its id. */
  private String portable(Path file) {
    String name = "tracks/" + files.size() + "/" + file.getFileName();
    files.put(name, file);
    return name;
  }

  private static String text(String key, ConfigValue value) {
    if (key.equals("area")) {
      String[] edges = {"south", "west", "north", "east"};
      value.allow(edges);
      return Stream.of(edges).map(edge -> value.get(edge).text()).collect(Collectors.joining(","));
    }
    if (key.equals("columns") && value.isMapping()) {
      return value.entries().entrySet().stream()
          .map(entry -> entry.getKey() + "=" + entry.getValue().text())
          .collect(Collectors.joining(","));
    }
    return value.text();
  }

  private Path locate(ConfigValue name) {
    try {
      Path given = Path.of(name.text());
      Path beside = scenarioFile.resolveSibling(given);
      return Stream.of(
              Stream.of(given).filter(_ -> name.origin().startsWith(Overrides.FLAG)),
              Stream.of(beside),
              context.folders().stream().map(folder -> folder.resolve(given)))
          .flatMap(paths -> paths)
          .filter(TrackFiles::exists)
          .findFirst()
          .orElse(beside);
    } catch (InvalidPathException e) {
      throw name.fault("not a valid path");
    }
  }

  private static boolean exists(Path path) {
    try {
      return Files.exists(path) || !InputFile.find(path).isEmpty();
    } catch (BadInputException _) {
      return false;
    }
  }

  private void warnOfAbsence(ConfigValue name, List<Track> tracks) {
    // The reader has told of those that gaps have split.
    long never =
        tracks.stream()
            .filter(track -> track.isNeverPresent() && track.flights().size() == 1)
            .count();
    if (never > 0) {
      warnings.add(
          name.describe(
              Text.format(
                  "%,d of its %,d aircraft will never be present, for want of two reports close in"
                      + " time; 'reckon' would fly them on",
                  never, tracks.size())));
    }
    long late =
        tracks.stream()
            .filter(track -> track.flights().getFirst().getFirst().timeNs() >= config.durationNs())
            .count();
    if (late * 2 > tracks.size()) {
      warnings.add(
          name.describe(
              Text.format(
                  "%,d of its %,d aircraft first report after the run's end; 'from' sets its time"
                      + " 0",
                  late, tracks.size())));
    }
    long endNs =
        tracks.stream()
            .mapToLong(track -> track.flights().getLast().getLast().timeNs())
            .max()
            .orElse(0);
    if (endNs + Nanos.SECOND < config.durationNs()) {
      warnings.add(
          name.describe(
              "the file ends at "
                  + Text.seconds(endNs)
                  + ", and all its aircraft are gone from then on"));
    }
  }
}
