package io.skymesh.core.geo;

import io.skymesh.core.time.Nanos;
import java.util.List;

/**
 * An upright cylinder of cloud that no directional beam passes. It drifts along a great circle.
 *
 * @param centre where it is at its start
 * @param heading the unit tangent there along which it drifts
 * @param baseM minus infinity if it reaches the ground
 */
public record WeatherCell(
    Vec3 centre,
    Vec3 heading,
    double speedMps,
    double radiusM,
    double baseM,
    double topM,
    long startNs,
    long stopNs) {

  /** The index of the first cell that blocks the line between two positions, or -1 if none does. */
  public static int firstBlocking(List<WeatherCell> cells, Fix a, Fix b, long timeNs) {
    for (int i = 0; i < cells.size(); i++) {
      if (cells.get(i).blocks(a, b, timeNs)) {
        return i;
      }
    }
    return -1;
  }

  public boolean existsAt(long timeNs) {
    return timeNs >= startNs && timeNs < stopNs;
  }

  public Vec3 centreAt(long timeNs) {
    return speedMps == 0
        ? centre
        : Sphere.travel(
            centre, heading, speedMps * Nanos.toSeconds(timeNs - startNs) / Sphere.RADIUS_M);
  }

  /**
   * Whether any part of the straight line between two positions is inside the cell. The two
   * positions may be the same.
   */
  public boolean blocks(Fix a, Fix b, long timeNs) {
    if (!existsAt(timeNs)) {
      return false;
    }
    Vec3 axis = centreAt(timeNs);
    if (axis.dot(a.up()) < 0 && axis.dot(b.up()) < 0) {
      return false;
    }
    // Seen along the axis, the line is start + s * step for s from 0 to 1.
    Vec3 start = across(a.ecef().minus(Fix.of(axis, 0).ecef()), axis);
    Vec3 step = across(b.ecef().minus(a.ecef()), axis);
    double stepM2 = step.dot(step);
    double nearest = stepM2 == 0 ? 0 : -start.dot(step) / stepM2;
    Vec3 miss = start.plus(step.times(nearest));
    double insideM2 = radiusM * radiusM - miss.dot(miss);
    if (insideM2 <= 0) {
      return false;
    }
    double half = Math.sqrt(insideM2 / stepM2);
    double enter = Math.max(nearest - half, 0);
    double leave = Math.min(nearest + half, 1);
    return enter <= leave && meetsHeights(a, b, enter, leave, stepM2);
  }

  /**
   * Whether the line is between the cell's base and top while it is inside the cylinder. The earth
   * bulges under the line, so the line's height is a parabola that is lowest between its ends.
   */
  private boolean meetsHeights(Fix a, Fix b, double enter, double leave, double groundM2) {
    double bulgeM = groundM2 / (2 * Sphere.RADIUS_M);
    double lowest =
        bulgeM == 0 ? (a.altM() < b.altM() ? 0 : 1) : 0.5 - (b.altM() - a.altM()) / (2 * bulgeM);
    return heightM(a, b, bulgeM, Math.clamp(lowest, enter, leave)) <= topM
        && Math.max(heightM(a, b, bulgeM, enter), heightM(a, b, bulgeM, leave)) >= baseM;
  }

  private static double heightM(Fix a, Fix b, double bulgeM, double share) {
    return a.altM() + (b.altM() - a.altM()) * share - bulgeM * share * (1 - share);
  }

  private static Vec3 across(Vec3 vector, Vec3 axis) {
    return vector.minus(axis.times(vector.dot(axis)));
  }
}
