package io.skymesh.tracks.formats.xml;

import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Reads GPX 1.0 and 1.1. Each {@code trk} is an aircraft. */
final class GpxReader extends XmlReader {
  private final UntimedRoutes routes;
  private final List<GeoPoint> untimed = new ArrayList<>();
  private final Map<String, String> point = new HashMap<>();
  private TrackBuilder track;
  private String name = "";
  private boolean timed;
  private int unnamedTracks;

  GpxReader(TrackFile file, Settings settings, ReportSink sink) {
    super(file, sink);
    routes = new UntimedRoutes(file, settings, sink);
    track = sink.newTrack(TrackKind.ONE_FLIGHT);
  }

  void read() throws IOException {
    parse();
    if (timed) {
      routes.warnOfSkipped();
    } else {
      routes.fly();
    }
  }

  @Override
  void startElement(String element, UnaryOperator<String> attributes) {
    if (element.equals("trkpt") || element.equals("rtept")) {
      point.clear();
      point.put("lat", attributes.apply("lat"));
      point.put("lon", attributes.apply("lon"));
    }
  }

  @Override
  void endElement(String element, String parent, String content) {
    switch (parent + "/" + element) {
      case "trk/name", "rte/name" -> name = content;
      case "trkpt/ele", "trkpt/time", "rtept/ele", "rtept/time" -> point.put(element, content);
      case "trkseg/trkpt", "trk/trkpt", "rte/rtept" -> readRow(this::readPoint);
      case "gpx/trk", "gpx/rte" -> endTrack();
      default -> {}
    }
  }

  private void readPoint() {
    String ele = point.getOrDefault("ele", "");
    String time = point.getOrDefault("time", "");
    GeoPoint place =
        ReportValues.point(
            NumberParser.parseDegrees("lat", point.getOrDefault("lat", ""), "NS"),
            NumberParser.parseDegrees("lon", point.getOrDefault("lon", ""), "EW"),
            NumberParser.isMissing(ele)
                ? Double.NaN
                : NumberParser.parse("ele", ele.replace(',', '.')));
    if (!time.isEmpty()) {
      track.add(sink.parseTimeNs(time), place);
    } else if (track.size() > 0) {
      throw new BrokenRowException("the point has no time");
    } else {
      untimed.add(place);
    }
  }

  private void endTrack() {
    String id =
        name.isEmpty() ? file.baseName() + (unnamedTracks++ == 0 ? "" : "-" + unnamedTracks) : name;
    if (track.size() > 0) {
      timed = true;
      untimed.forEach(
          _ ->
              readRow(
                  () -> {
                    throw new BrokenRowException("a point at the start of this track has no time");
                  }));
      sink.addTrack(id, track);
    } else {
      routes.add(id, untimed);
    }
    untimed.clear();
    track = sink.newTrack(TrackKind.ONE_FLIGHT);
    name = "";
  }
}
