package io.skymesh.tracks.formats.mission;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.api.tracks.TrackBuilder;
import io.skymesh.api.tracks.TrackKind;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import net.sf.geographiclib.Geodesic;
import org.jspecify.annotations.Nullable;

/**
 * Builds a track that starts at time 0 and goes straight from point to point at a constant speed.
 */
public final class RouteBuilder {
  /** The setting of the formats that hold routes without times. */
  public static final Key<Double> SPEED =
      Key.optional(
          "speed",
          ValueType.quantity(Quantity.SPEED, "0.01m/s", "10000m/s"),
          "The speed at which a mission, or a route without times, is flown.");

  private final TrackBuilder track;
  private double speedMps;
  private double nowS;

  public RouteBuilder(ReportSink sink, double speedMps) {
    track = sink.newTrack(TrackKind.MODEL);
    this.speedMps = speedMps;
  }

  void setSpeedMps(double speedMps) {
    this.speedMps = speedMps;
  }

  /** The last point, or null before the first one. */
  @Nullable GeoPoint position() {
    return track.size() == 0 ? null : track.point(track.size() - 1);
  }

  public void flyTo(GeoPoint point) {
    GeoPoint here = position();
    if (here == null) {
      track.add(0, point);
    } else {
      double groundM =
          Geodesic.WGS84.Inverse(here.latDeg(), here.lonDeg(), point.latDeg(), point.lonDeg()).s12;
      arrive(point, Math.hypot(groundM, point.altM() - here.altM()) / speedMps);
    }
  }

  void hold(double seconds) {
    GeoPoint here = position();
    if (here != null) {
      arrive(here, seconds);
    }
  }

  private void arrive(GeoPoint point, double afterS) {
    if (afterS > 1e-6 && nowS + afterS < ReportValues.MAX_MODEL_S) {
      nowS += afterS;
      track.add(Nanos.ofSeconds(nowS), point);
    }
  }

  public TrackBuilder track() {
    return track;
  }
}
