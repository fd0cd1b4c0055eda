package io.skymesh.scenario.nodes;

import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.motion.Segment;
import io.skymesh.core.time.Nanos;
import io.skymesh.tracks.options.GeoBox;
import java.util.ArrayList;
import java.util.List;

/** Stands in for the flights of a feed's aircraft, which nobody knows before the run. */
public final class AreaRows {
  private static final double MAX_STEP_DEG = 0.5;

  private AreaRows() {}

  /** Segments at altitude 0 that lead along an area's edges and through each of its degrees. */
  public static List<Segment> of(GeoBox area) {
    double widthDeg = area.eastDeg() - area.westDeg() + (area.eastDeg() < area.westDeg() ? 360 : 0);
    double heightDeg = area.northDeg() - area.southDeg();
    int columns = Math.max((int) Math.ceil(widthDeg / MAX_STEP_DEG), 1);
    int rows = (int) Math.ceil(heightDeg / MAX_STEP_DEG);
    List<Segment> segments = new ArrayList<>();
    for (int row = 0; row <= rows; row++) {
      double latDeg = area.southDeg() + heightDeg * row / rows;
      for (int column = 0; column < columns; column++) {
        segments.add(
            new Segment(
                0,
                Nanos.MILLISECOND,
                new GeoPoint(latDeg, area.westDeg() + widthDeg * column / columns, 0),
                new GeoPoint(latDeg, area.westDeg() + widthDeg * (column + 1) / columns, 0),
                0));
      }
    }
    return segments;
  }
}
