package io.skymesh.tracks.files;

import io.skymesh.core.geo.GeoPoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Reads GPX 1.0 and 1.1. Each {@code trk} is an aircraft. */
final class GpxReader extends XmlWalk {
  private final Routes routes;
  private final List<GeoPoint> untimed = new ArrayList<>();
  private final Map<String, String> point = new HashMap<>();
  private Series track;
  private String name = "";
  private boolean timed;
  private int unnamed;

  GpxReader(Source source, Reports reports) {
    super(source, reports);
    routes = new Routes(source, reports);
    track = reports.unnamed(Series.Kind.ONE_FLIGHT);
  }

  void read() throws IOException {
    walk();
    if (timed) {
      routes.mention();
    } else {
      routes.fly();
    }
  }

  @Override
  void start(String element, UnaryOperator<String> attributes) {
    if (element.equals("trkpt") || element.equals("rtept")) {
      point.clear();
      point.put("lat", attributes.apply("lat"));
      point.put("lon", attributes.apply("lon"));
    }
  }

  @Override
  void end(String element, String parent, String content) {
    switch (parent + "/" + element) {
      case "trk/name", "rte/name" -> name = content;
      case "trkpt/ele", "trkpt/time", "rtept/ele", "rtept/time" -> point.put(element, content);
      case "trkseg/trkpt", "trk/trkpt", "rte/rtept" -> row(this::takePoint);
      case "gpx/trk", "gpx/rte" -> endTrack();
      default -> {}
    }
  }

  private void takePoint() {
    String ele = point.getOrDefault("ele", "");
    String time = point.getOrDefault("time", "");
    GeoPoint place =
        Reports.point(
            Numbers.degrees("lat", point.getOrDefault("lat", ""), "NS"),
            Numbers.degrees("lon", point.getOrDefault("lon", ""), "EW"),
            Numbers.isMissing(ele) ? Double.NaN : Numbers.parse("ele", ele.replace(',', '.')));
    if (!time.isEmpty()) {
      track.add(reports.times().epochNs(time), place);
    } else if (track.size() > 0) {
      throw new BrokenRow("the point has no time");
    } else {
      untimed.add(place);
    }
  }

  private void endTrack() {
    String id = name.isEmpty() ? source.stem() + (unnamed++ == 0 ? "" : "-" + unnamed) : name;
    if (track.size() > 0) {
      timed = true;
      untimed.forEach(
          _ ->
              row(
                  () -> {
                    throw new BrokenRow("a point at the start of this track has no time");
                  }));
      reports.adopt(id, track);
    } else {
      routes.add(id, untimed);
    }
    untimed.clear();
    track = reports.unnamed(Series.Kind.ONE_FLIGHT);
    name = "";
  }
}
