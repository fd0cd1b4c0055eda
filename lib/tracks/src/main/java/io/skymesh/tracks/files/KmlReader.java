package io.skymesh.tracks.files;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Reads KML. It takes the placemarks that have a {@code gx:Track}; if there are none, those that
 * have a point and a time, as Flightradar24 writes them; and failing that, lines.
 */
final class KmlReader extends XmlWalk {
  private final Routes routes;
  private final Deque<String> folders = new ArrayDeque<>();
  private final List<String> whens = new ArrayList<>();
  private final List<String> coords = new ArrayList<>();
  private final List<GeoPoint> line = new ArrayList<>();
  private final List<Mark> marks = new ArrayList<>();
  private final Map<String, String> placemark = new HashMap<>();
  private String document = "";
  private Series track;
  private boolean tracked;

  private record Mark(String name, String folder, long timeNs, GeoPoint point) {}

  KmlReader(Source source, Reports reports) {
    super(source, reports);
    routes = new Routes(source, reports);
    track = reports.unnamed(Series.Kind.ONE_FLIGHT);
  }

  void read() throws IOException {
    walk();
    if (tracked) {
      routes.mention();
      if (!marks.isEmpty()) {
        reports
            .findings()
            .note(
                source.name()
                    + ": "
                    + Text.count(marks.size(), "timed point")
                    + " left out, as it has a gx:Track");
      }
    } else if (marks.size() > 1) {
      joinMarks();
    } else {
      routes.fly();
    }
  }

  @Override
  void start(String element, UnaryOperator<String> attributes) {
    switch (element) {
      case "folder" -> folders.push(Objects.requireNonNullElse(folders.peek(), ""));
      case "placemark" -> placemark.clear();
      default -> {}
    }
  }

  @Override
  void end(String element, String parent, String content) {
    switch (parent + "/" + element) {
      case "document/name" -> document = document.isEmpty() ? content : document;
      case "folder/name" -> {
        folders.pop();
        folders.push(content);
      }
      case "placemark/name", "point/coordinates" -> placemark.put(element, content);
      case "timestamp/when", "timespan/begin" -> placemark.put("when", content);
      case "track/when" -> whens.add(content);
      case "track/coord" -> coords.add(content);
      case "linestring/coordinates" -> row(() -> takeLine(content));
      case "track/altitudemode",
          "multitrack/altitudemode",
          "point/altitudemode",
          "linestring/altitudemode" -> {
        if (content.matches("(?i)relative.*")) {
          reports
              .findings()
              .note(
                  source.name()
                      + ": heights above the ground are taken for altitudes, as there is no"
                      + " terrain");
        }
      }
      default -> close(element);
    }
  }

  private void close(String element) {
    switch (element) {
      case "folder" -> folders.pop();
      case "track" -> endTrack();
      case "placemark" -> endPlacemark();
      default -> {}
    }
  }

  private void takeLine(String content) {
    if (content.isEmpty()) {
      return;
    }
    for (String tuple : content.replaceAll(",\\s+", ",").split("\\s+", -1)) {
      try {
        GeoPoint point = point(tuple);
        // A line that was drawn on the ground has zeros.
        line.add(
            point.altM() == 0 ? new GeoPoint(point.latDeg(), point.lonDeg(), Double.NaN) : point);
      } catch (BrokenRow e) {
        throw new BadInputException(RunFailedException.describe(e));
      }
    }
  }

  private void endTrack() {
    if (whens.size() != coords.size()) {
      row(
          () -> {
            throw new BadInputException(
                "a gx:Track has " + whens.size() + " times for " + coords.size() + " positions");
          });
    }
    for (int i = 0; i < whens.size(); i++) {
      String when = whens.get(i);
      String coord = coords.get(i);
      if (coord.isEmpty()) {
        reports.findings().add(Findings.Kind.WITHOUT_POSITION, 1);
      } else {
        row(() -> track.add(reports.times().epochNs(when), point(coord)));
      }
    }
    whens.clear();
    coords.clear();
  }

  private void endPlacemark() {
    String name = placemark.getOrDefault("name", "");
    String folder = Objects.requireNonNullElse(folders.peek(), "");
    String id =
        Stream.of(name, folder, document)
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElseGet(source::stem);
    String when = placemark.get("when");
    String coordinates = placemark.get("coordinates");
    if (track.size() > 0) {
      tracked = true;
      reports.adopt(id, track);
      track = reports.unnamed(Series.Kind.ONE_FLIGHT);
    } else if (when != null && coordinates != null) {
      row(
          () ->
              marks.add(new Mark(name, folder, reports.times().epochNs(when), point(coordinates))));
    }
    routes.add(id, line);
    line.clear();
  }

  /** Names that recur are those of aircraft. Others are labels, and each folder is then a track. */
  private void joinMarks() {
    boolean recur = marks.stream().map(Mark::name).distinct().count() < marks.size();
    boolean named =
        (recur || marks.stream().map(Mark::timeNs).distinct().count() == 1)
            && marks.stream()
                .noneMatch(mark -> mark.name().isEmpty() || mark.name().matches(".*\\d:\\d\\d.*"));
    if (!named) {
      reports
          .findings()
          .note(source.name() + ": the timed points of each folder are taken for one aircraft");
    }
    Map<String, Series> tracks = new LinkedHashMap<>();
    for (Mark mark : marks) {
      tracks
          .computeIfAbsent(
              named ? mark.name() : mark.folder(), _ -> reports.unnamed(Series.Kind.ONE_FLIGHT))
          .add(mark.timeNs(), mark.point());
    }
    String whole = document.isEmpty() ? source.stem() : document;
    tracks.forEach(
        (name, series) ->
            reports.adopt(name.isEmpty() || (!named && tracks.size() == 1) ? whole : name, series));
  }

  private static GeoPoint point(String tuple) {
    String[] parts = tuple.split("[,\\s]+", 5);
    if (parts.length < 2 || parts.length > 3) {
      throw new BrokenRow(
          "expected longitude, latitude and altitude, but found " + Text.quote(tuple));
    }
    return Reports.point(
        Numbers.parse("lat", parts[1]),
        Numbers.parse("lon", parts[0]),
        parts.length == 3 ? Numbers.parse("altitude", parts[2]) : Double.NaN);
  }
}
