package io.skymesh.tracks.formats.xml;

import io.skymesh.api.config.Settings;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.TrackFile;
import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.tracks.formats.mission.RouteBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The lines without times in a GPX or KML file. They are flown only if the file has no timed track.
 */
final class UntimedRoutes {
  private final List<Map.Entry<String, List<GeoPoint>>> lines = new ArrayList<>();
  private final TrackFile file;
  private final ReportSink sink;
  private final double speedMps;

  UntimedRoutes(TrackFile file, Settings settings, ReportSink sink) {
    speedMps = settings.find(RouteBuilder.SPEED).orElse(Double.NaN);
    this.file = file;
    this.sink = sink;
  }

  void add(String name, List<GeoPoint> points) {
    if (points.size() > 1) {
      lines.add(Map.entry(name, List.copyOf(points)));
    }
  }

  void warnOfSkipped() {
    if (!lines.isEmpty()) {
      sink.warn(
          file.name()
              + ": "
              + Text.count(lines.size(), "line")
              + " without times left out, as it has timed tracks");
    }
  }

  void fly() {

    if (!lines.isEmpty() && Double.isNaN(speedMps)) {
      throw file.fault(
          "its positions have no times; to fly them as a route, give "
              + sink.formatOption("speed", "20m/s"));
    }
    lines.forEach(
        line -> {
          RouteBuilder route = new RouteBuilder(sink, speedMps);
          for (GeoPoint point : line.getValue()) {
            route.flyTo(
                Double.isNaN(point.altM())
                    ? new GeoPoint(point.latDeg(), point.lonDeg(), sink.defaultAltM())
                    : point);
          }
          sink.addTrack(line.getKey(), route.track());
        });
  }
}
