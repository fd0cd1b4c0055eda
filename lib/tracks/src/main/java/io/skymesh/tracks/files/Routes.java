package io.skymesh.tracks.files;

import io.skymesh.core.Text;
import io.skymesh.core.geo.GeoPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Lines without times in GPX or KML. They count only in a file that has no timed track. */
final class Routes {
  private final List<Map.Entry<String, List<GeoPoint>>> lines = new ArrayList<>();
  private final Source source;
  private final Reports reports;

  Routes(Source source, Reports reports) {
    this.source = source;
    this.reports = reports;
  }

  void add(String name, List<GeoPoint> points) {
    if (points.size() > 1) {
      lines.add(Map.entry(name, List.copyOf(points)));
    }
  }

  void mention() {
    if (!lines.isEmpty()) {
      reports
          .findings()
          .note(
              source.name()
                  + ": "
                  + Text.count(lines.size(), "line")
                  + " without times left out, as it has timed tracks");
    }
  }

  void fly() {
    double speedMps = reports.options().speedMps();
    if (!lines.isEmpty() && Double.isNaN(speedMps)) {
      throw source.fault(
          "its positions have no times; to fly them as a route, give "
              + reports.options().hint("speed", "20m/s"));
    }
    lines.forEach(
        line -> {
          Pilot pilot = new Pilot(reports, speedMps);
          for (GeoPoint point : line.getValue()) {
            pilot.flyTo(
                Double.isNaN(point.altM())
                    ? new GeoPoint(point.latDeg(), point.lonDeg(), reports.options().altM())
                    : point);
          }
          reports.adopt(line.getKey(), pilot.flown());
        });
  }
}
