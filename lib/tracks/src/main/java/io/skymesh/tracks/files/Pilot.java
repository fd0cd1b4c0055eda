package io.skymesh.tracks.files;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import net.sf.geographiclib.Geodesic;
import org.jspecify.annotations.Nullable;

/** Flies straight from point to point at a steady speed, from time 0. */
final class Pilot {
  private final Series series;
  private double speedMps;
  private double nowS;

  Pilot(Reports reports, double speedMps) {
    series = reports.unnamed(Series.Kind.MODEL);
    this.speedMps = speedMps;
  }

  void setSpeedMps(double speedMps) {
    this.speedMps = speedMps;
  }

  /** Null before the first point. */
  @Nullable GeoPoint here() {
    return series.size() == 0 ? null : series.point(series.size() - 1);
  }

  void flyTo(GeoPoint point) {
    GeoPoint here = here();
    if (here == null) {
      series.add(0, point);
    } else {
      double groundM =
          Geodesic.WGS84.Inverse(here.latDeg(), here.lonDeg(), point.latDeg(), point.lonDeg()).s12;
      arrive(point, Math.hypot(groundM, point.altM() - here.altM()) / speedMps);
    }
  }

  void hold(double seconds) {
    GeoPoint here = here();
    if (here != null) {
      arrive(here, seconds);
    }
  }

  private void arrive(GeoPoint point, double afterS) {
    if (afterS > 1e-6 && nowS + afterS < Flights.MAX_MODEL_S) {
      nowS += afterS;
      series.add(Nanos.ofSeconds(nowS), point);
    }
  }

  Series flown() {
    return series;
  }
}
