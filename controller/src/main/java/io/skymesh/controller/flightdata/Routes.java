package io.skymesh.controller.flightdata;

import io.skymesh.core.geo.GeoPoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Lines without times in GPX or KML. They count only in a file that has no timed track. */
final class Routes {
  private final Map<String, List<GeoPoint>> byName = new LinkedHashMap<>();
  private final Source source;
  private final Reports reports;

  Routes(Source source, Reports reports) {
    this.source = source;
    this.reports = reports;
  }

  void add(String name, List<GeoPoint> points) {
    if (points.size() > 1) {
      byName.computeIfAbsent(name, _ -> new ArrayList<>()).addAll(points);
    }
  }

  void fly() {
    double speedMps = reports.options().speedMps();
    if (!byName.isEmpty() && Double.isNaN(speedMps)) {
      throw source.fault(
          "its positions have no times; to fly them as a route, give "
              + reports.options().hint("speed", "20m/s"));
    }
    byName.forEach(
        (name, points) -> {
          Pilot pilot = new Pilot(reports, speedMps);
          for (GeoPoint point : points) {
            pilot.flyTo(
                Double.isNaN(point.altM())
                    ? new GeoPoint(point.latDeg(), point.lonDeg(), reports.options().altM())
                    : point);
          }
          reports.adopt(name, pilot.flown());
        });
  }
}
