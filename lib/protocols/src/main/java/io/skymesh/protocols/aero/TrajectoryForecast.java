package io.skymesh.protocols.aero;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a ground station expects one node to be, at equal steps of time. A null position means that
 * the node is absent.
 */
record TrajectoryForecast(int node, long fromNs, long stepNs, List<@Nullable Fix> fixes) {
  private static final int STEPS = 40;

  /** Forecasts from the flight plan, or else assumes straight flight. */
  static TrajectoryForecast of(RouterContext station, int node, long horizonNs, boolean byPlan) {
    long nowNs = station.nowNs();
    long stepNs = horizonNs / STEPS;
    Motion motion = Motion.tracked(station, node);

    List<@Nullable Fix> fixes = new ArrayList<>();
    for (int step = 0; step <= STEPS; step++) {
      long timeNs = nowNs + step * stepNs;
      fixes.add(
          byPlan
              ? station.plannedPosition(node, timeNs)
              : motion == null ? null : motion.at(timeNs));
    }
    return new TrajectoryForecast(node, nowNs, stepNs, fixes);
  }

  /** Whether the node's actual position agrees with this forecast. */
  boolean matches(@Nullable Fix actual, long timeNs, double toleranceM) {
    int step = Math.clamp((timeNs - fromNs) / stepNs, 0, STEPS - 1);
    Fix first = fixes.get(step);
    Fix second = fixes.get(step + 1);
    if (first == null || second == null) {
      return first != null || second != null || actual == null;
    }
    return actual != null
        && Sphere.RADIUS_M
                * Motion.between(timeNs(step), first, second, stepNs)
                    .at(timeNs)
                    .up()
                    .distanceTo(actual.up())
            <= toleranceM;
  }

  /** The fewest straight legs that follow the forecast within a tolerance. */
  List<Update.Leg> legs(double toleranceM) {
    List<Update.Leg> legs = new ArrayList<>();
    int step = 0;
    while (step < STEPS) {
      Fix first = fixes.get(step);
      Fix second = fixes.get(++step);
      if (first != null && second != null) {
        Motion motion = Motion.between(timeNs(step - 1), first, second, stepNs);
        while (step < STEPS
            && isNear(fixes.get(step + 1), motion.at(timeNs(step + 1)), toleranceM)) {
          step++;
        }
        legs.add(new Update.Leg(node, motion, timeNs(step)));
      }
    }
    return legs;
  }

  /**
   * The first period in which this node is in reach of another, whose address must be higher. The
   * result is null if there is no such period.
   */
  Update.@Nullable Link linkTo(TrajectoryForecast other, Reach reach) {
    int start = 0;
    while (start < STEPS && !meets(other, start, reach)) {
      start++;
    }
    int end = start;
    while (end < STEPS && meets(other, end + 1, reach)) {
      end++;
    }
    Fix a = fixes.get(start);
    Fix b = other.fixes.get(start);
    return end == start || a == null || b == null
        ? null
        : new Update.Link(
            node,
            other.node,
            timeNs(start),
            timeNs(end),
            10 + (int) (10 * a.distanceM(b) / reach.rangeM()));
  }

  private boolean meets(TrajectoryForecast other, int step, Reach reach) {
    Fix a = fixes.get(step);
    Fix b = other.fixes.get(step);
    return a != null && b != null && reach.obstacle(a, b) == null;
  }

  private long timeNs(int step) {
    return fromNs + step * stepNs;
  }

  private static boolean isNear(@Nullable Fix planned, Fix straight, double toleranceM) {
    return planned != null && planned.distanceM(straight) <= toleranceM;
  }
}
