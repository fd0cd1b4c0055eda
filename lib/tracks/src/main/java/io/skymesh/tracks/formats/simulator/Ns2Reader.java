package io.skymesh.tracks.formats.simulator;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads ns-2 movements. A {@code setdest} starts from wherever the node is then, and a timed {@code
 * set} puts it somewhere and stops it, as in ns-3.
 */
final class Ns2Reader {

  private static final Pattern COMMAND =
      Pattern.compile(
          "(?:\\$ns_?\\s++at\\s++(?<time>\\S++)\\s++[\"{]?\\s*+)?\\\\?\\$node_?\\s*+\\(\\s*+(?<node>\\w++)\\s*+\\)\\s++"
              + "(?:set\\s++(?<axis>[XYZ])_?|setdest(?:3d)?)\\s++(?<values>[^\"};#]*+).*",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern MOVES = Pattern.compile("(?i)setdest|set\\s+[XYZ]_");
  private static final long AT_START = -1;
  private static final int SET_DESTINATION = -1;

  private final ReportSink sink;
  private final Map<String, List<Command>> commands = new LinkedHashMap<>();

  /**
   * One command. A {@code set} has one value. A {@code setdest} has two or three coordinates and a
   * speed.
   */
  private record Command(long timeNs, int axis, double[] values) {}

  Ns2Reader(ReportSink sink) {
    this.sink = sink;
  }

  void read(TrackFile file) throws IOException {
    file.forEachLine(
        line ->
            Stream.of(
                    (line.startsWith("#") ? line : line.replaceFirst(";\\s*#.*", ""))
                        .split(";", -1))
                .takeWhile(part -> !part.startsWith("#"))
                .map(String::strip)
                .forEach(this::readCommand));
    commands.forEach((node, list) -> file.readRow(1, () -> sink.addTrack(node, toTrack(list))));
  }

  private void readCommand(String line) {
    if (line.chars().filter(c -> c == '"').count() % 2 == 1 && MOVES.matcher(line).find()) {
      throw new BrokenRowException("a quote is left open, or holds more than one command");
    }
    Matcher parts = COMMAND.matcher(line);
    if (!parts.matches()) {
      if (!line.startsWith("#") && MOVES.matcher(line).find()) {
        throw new BrokenRowException(
            "expected a command such as $ns_ at 1.0 \"$node_(0) setdest 10 20 5\"");
      }
      return;
    }
    double[] values =
        Stream.of(parts.group("values").strip().split("\\s+", 6))
            .mapToDouble(text -> ReportValues.checkFlat("value", NumberParser.parse("value", text)))
            .toArray();
    String axis = parts.group("axis");
    if (axis == null
        ? values.length < 3 || values.length > 4 || values[values.length - 1] < 0
        : values.length != 1) {
      throw new BrokenRowException(
          axis == null
              ? "setdest takes x, y, an optional z, and a speed of 0 or more"
              : "set takes one value");
    }
    long timeNs =
        parts.group("time") != null
            ? ReportValues.modelTimeNs(NumberParser.parse("time", parts.group("time")))
            : axis == null ? 0 : AT_START;
    commands
        .computeIfAbsent(parts.group("node"), _ -> new ArrayList<>())
        .add(
            new Command(
                timeNs,
                axis == null ? SET_DESTINATION : "XYZ".indexOf(axis.toUpperCase(Locale.ROOT)),
                values));
  }

  private TrackBuilder toTrack(List<Command> list) {
    // Of the commands of one instant, those that place the node come first.
    list.sort(
        Comparator.comparingLong(Command::timeNs)
            .thenComparing(command -> command.axis() == SET_DESTINATION));
    NavigableMap<Long, Vec3> path = new TreeMap<>(Map.of(0L, Vec3.ZERO));
    for (Command command : list) {
      long nowNs = Math.max(command.timeNs(), 0);
      double[] values = command.values();
      if (command.axis() != SET_DESTINATION && nowNs > 0 && !path.containsKey(nowNs - 1)) {
        path.put(nowNs - 1, positionAt(path, nowNs - 1));
      }
      Vec3 here = positionAt(path, nowNs);
      path.tailMap(nowNs, false).clear();
      path.put(
          nowNs,
          new Vec3(
              command.axis() == 0 ? values[0] : here.x(),
              command.axis() == 1 ? values[0] : here.y(),
              command.axis() == 2 ? values[0] : here.z()));
      double speedMps = values[values.length - 1];
      if (command.axis() == SET_DESTINATION && speedMps > 0) {
        Vec3 goal = new Vec3(values[0], values[1], values.length == 4 ? values[2] : here.z());
        double seconds = here.distanceTo(goal) / speedMps;
        double flownS = Math.min(seconds, ReportValues.MAX_MODEL_S);
        path.put(
            nowNs + Math.max(Nanos.ofSeconds(flownS), 1),
            seconds == 0 ? goal : here.plus(goal.minus(here).times(flownS / seconds)));
      }
    }
    TrackBuilder track = sink.newTrack(TrackKind.MODEL);
    path.forEach(
        (timeNs, place) -> track.add(timeNs, sink.flatPoint(place.x(), place.y(), place.z())));
    return track;
  }

  private static Vec3 positionAt(NavigableMap<Long, Vec3> path, long timeNs) {
    Map.Entry<Long, Vec3> before = Objects.requireNonNull(path.floorEntry(timeNs));
    Map.Entry<Long, Vec3> after = path.higherEntry(timeNs);
    if (after == null) {
      return before.getValue();
    }
    double share = (double) (timeNs - before.getKey()) / (after.getKey() - before.getKey());
    return before.getValue().plus(after.getValue().minus(before.getValue()).times(share));
  }
}
