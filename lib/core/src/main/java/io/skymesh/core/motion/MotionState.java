package io.skymesh.core.motion;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import java.util.List;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.jspecify.annotations.Nullable;

/** Where a node is at one instant, and how it moves over the ground. */
public record MotionState(GeoPoint point, double headingDeg, double speedMps) {
  /**
   * The speed is measured over this span, because radar tracks have steps of a millisecond whose
   * speed means nothing.
   */
  private static final long BASELINE_NS = Nanos.SECOND;

  /** The state at a time, or null while the node is absent. */
  public static @Nullable MotionState at(List<Segment> segments, long timeNs) {
    int first = 0;
    for (int end = segments.size(); first < end; ) {
      int middle = (first + end) >>> 1;
      if (segments.get(middle).endNs() > timeNs) {
        end = middle;
      } else {
        first = middle + 1;
      }
    }
    if (first == segments.size() || segments.get(first).startNs() > timeNs) {
      return null;
    }
    Segment now = segments.get(first);
    Segment last = now;
    for (int i = first + 1;
        i < segments.size()
            && last.endNs() < timeNs + BASELINE_NS
            && continues(last, segments.get(i));
        i++) {
      last = segments.get(i);
    }
    long laterNs = Math.min(timeNs + BASELINE_NS, last.endNs());
    GeoPoint point = now.from().equals(now.to()) ? now.from() : now.until(timeNs).to();
    GeoPoint later = last.from().equals(last.to()) ? last.from() : last.until(laterNs).to();
    GeodesicData way =
        Geodesic.WGS84.Inverse(point.latDeg(), point.lonDeg(), later.latDeg(), later.lonDeg());
    double headingDeg =
        way.s12 < 1e-6 || now.angles() != null ? Math.toDegrees(now.restHeadingRad()) : way.azi1;
    return new MotionState(
        point,
        (headingDeg + 360) % 360,
        way.s12 < 1e-6 ? 0 : way.s12 / Nanos.toSeconds(laterNs - timeNs));
  }

  /** Whether one segment follows another with neither a gap nor a jump. */
  private static boolean continues(Segment before, Segment next) {
    return next.startNs() == before.endNs() && next.endNs() - next.startNs() >= Nanos.MICROSECOND;
  }
}
