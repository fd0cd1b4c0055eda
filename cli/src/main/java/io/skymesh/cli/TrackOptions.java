package io.skymesh.cli;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import io.skymesh.runtime.console.Progress;
import io.skymesh.tracks.importer.TrackImporter;
import io.skymesh.tracks.input.InputFile;
import io.skymesh.tracks.options.ImportOptions;
import io.skymesh.tracks.recording.Recording;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that say how to read track files. Each is a key of a scenario too. */
final class TrackOptions {
  @Option(
      names = "--format",
      paramLabel = "F",
      description = "Skips recognition, such as csv, sbs, gpx or ns2.")
  private @Nullable String format;

  @Option(
      names = "--columns",
      paramLabel = "MAP",
      description = "By number from 1 or by name, such as id=3,time=4,lon=5,lat=6,alt=9:fl.")
  private @Nullable String columns;

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      description = "dmy or mdy, for dates such as 03/04/2020.")
  private @Nullable String dates;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "Of times that have none (default: UTC).")
  private @Nullable String zone;

  @Option(
      names = "--alt",
      paramLabel = "LENGTH",
      description = "For aircraft that report none, and below flat heights (default: 0m).")
  private @Nullable String alt;

  @Option(
      names = "--speed",
      paramLabel = "SPEED",
      description = "The cruise speed on a mission or route.")
  private @Nullable String speed;

  @Option(
      names = "--gap",
      paramLabel = "TIME",
      description = "A longer silence ends a flight (default: 2min; 1h for a file of one flight).")
  private @Nullable String gap;

  @Option(
      names = "--max-speed",
      paramLabel = "SPEED",
      description = "Faster is an impossible jump (default: 1200m/s).")
  private @Nullable String maxSpeed;

  @Option(
      names = "--reckon",
      paramLabel = "TIME",
      description = "Flies on for so long after the last report.")
  private @Nullable String reckon;

  @Option(names = "--prefix", paramLabel = "TEXT", description = "Goes before every id.")
  private @Nullable String prefix;

  @Option(names = "--from", paramLabel = "TIME", description = "Keeps what is later.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Keeps what is earlier.")
  private @Nullable String to;

  @Option(
      names = "--area",
      paramLabel = "S,W,N,E",
      description = "Keeps reports within these degrees.")
  private @Nullable String area;

  @Option(
      names = "--min-alt",
      paramLabel = "LENGTH",
      description = "Keeps reports at least so high.")
  private @Nullable String minAlt;

  @Option(
      names = "--sample",
      paramLabel = "N",
      description = "Keeps so many aircraft, drawn by --seed.")
  private @Nullable String sample;

  @Option(names = "--strict", description = "Refuses a broken row, in place of skipping it.")
  private boolean strict;

  @Option(
      names = "--no-general-aviation",
      description = "Leaves out aircraft whose call sign is a registration.")
  private boolean airlinesOnly;

  @Option(names = "--seed", paramLabel = "N", description = "Of the sample (default: 1).")
  private long seed = 1;

  @Option(
      names = "--origin",
      paramLabel = "LAT,LON",
      description = "Anchors flat x and y (default: 39,-96).")
  private @Nullable String origin;

  /** The options that were given, by their key in a scenario. */
  Map<String, String> given() {
    Map<String, @Nullable String> all = new HashMap<>();
    all.put("format", format);
    all.put("columns", columns);
    all.put("dates", dates);
    all.put("zone", zone);
    all.put("alt", alt);
    all.put("speed", speed);
    all.put("gap", gap);
    all.put("maxSpeed", maxSpeed);
    all.put("reckon", reckon);
    all.put("prefix", prefix);
    all.put("from", from);
    all.put("to", to);
    all.put("area", area);
    all.put("minAlt", minAlt);
    all.put("sample", sample);
    all.put("strict", strict ? "true" : null);
    all.put("generalAviation", airlinesOnly ? "false" : null);
    Map<String, String> given = new HashMap<>();
    all.forEach(
        (key, text) -> {
          if (text != null) {
            given.put(key, text);
          }
        });
    return given;
  }

  ImportOptions options(Map<String, String> given) {
    return ImportOptions.of(ImportOptions.Given.asFlags(given), origin(), seed);
  }

  private FlatFrame origin() {
    if (origin == null) {
      return FlatFrame.DEFAULT;
    }
    double[] degrees =
        Stream.of(origin.split(",", -1))
            .map(String::strip)
            .mapToDouble(
                text ->
                    Quantity.NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN)
            .toArray();
    if (degrees.length != 2 || !(Math.abs(degrees[0]) <= 90 && Math.abs(degrees[1]) <= 360)) {
      throw new BadInputException(
          "--origin: expected degrees such as 39,-96, but found " + Text.quote(origin));
    }
    return new FlatFrame(degrees[0], degrees[1]);
  }

  /** Reads with a progress bar, and says on stderr what was left out or changed. */
  static Recording read(List<InputFile> inputs, ImportOptions options) {
    Recording recording;
    try (Progress progress = Progress.onStandardError()) {
      recording = TrackImporter.read(inputs, options, progress::showReading);
    }
    recording.findings().lines().forEach(line -> System.err.println("skymesh: warning: " + line));
    return recording;
  }
}
