package io.skymesh.channel.model.directional;

import io.skymesh.channel.model.fleet.FleetBounds;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.core.DropReason;
import io.skymesh.core.events.LinkEvent;
import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.FieldOfRegard;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import org.jspecify.annotations.Nullable;

/** Says whether the path between two nodes is clear for a beam of one directional radio. */
public final class DirectionalPaths {
  private final ChannelContext context;
  private final int index;
  private final Reach reach;
  private final @Nullable FieldOfRegard field;

  DirectionalPaths(ChannelContext context, int index, Reach reach, @Nullable FieldOfRegard field) {
    this.context = context;
    this.index = index;
    this.reach = reach;
    this.field = field;
  }

  /** Whether weather or a field of regard can block a path. Bounds say nothing of either. */
  boolean canBeObscured() {
    return field != null || !context.config.weather().isEmpty();
  }

  /**
   * The end of the window around a time, if the path is certain to be clear throughout that window.
   * Otherwise the result is that time itself.
   */
  long certainUntilNs(int a, int b, long timeNs) {
    if (canBeObscured()) {
      return timeNs;
    }
    FleetBounds bounds = context.fleet.boundsAt(timeNs);
    return bounds.judge(a, b, reach) == FleetBounds.Verdict.IN_REACH
            && !context.faults.mayAffect(index, a, b, timeNs)
            && !context.faults.mayAffect(index, b, a, timeNs)
        ? bounds.untilNs
        : timeNs;
  }

  boolean isClear(int a, int b, long timeNs) {
    return obstacle(a, b, timeNs) == null;
  }

  LinkEvent.@Nullable Reason obstacle(int a, int b, long timeNs) {
    Fix from = context.fleet.fixAt(a, timeNs);
    Fix to = context.fleet.fixAt(b, timeNs);
    if (from == null || to == null) {
      return LinkEvent.Reason.NODE_DOWN;
    }
    DropReason cause = reach.obstacle(from, to);
    cause = cause != null ? cause : context.faults.obstacle(index, a, b, timeNs);
    cause = cause != null ? cause : context.faults.obstacle(index, b, a, timeNs);
    if (cause != null) {
      return LinkEvent.Reason.of(cause);
    }
    if (context.weatherBetween(a < b ? from : to, a < b ? to : from, timeNs) >= 0) {
      return LinkEvent.Reason.WEATHER;
    }
    return inRegard(a, b, timeNs) && inRegard(b, a, timeNs)
        ? null
        : LinkEvent.Reason.FIELD_OF_REGARD;
  }

  /**
   * Finds by bisection the first instant at which a path is blocked, between a time at which it is
   * clear and one at which it is not.
   */
  long breakNs(int a, int b, long fromNs, long toNs) {
    long clearNs = fromNs;
    long blockedNs = toNs;
    while (blockedNs - clearNs > 1) {
      long middleNs = clearNs + (blockedNs - clearNs) / 2;
      if (isClear(a, b, middleNs)) {
        clearNs = middleNs;
      } else {
        blockedNs = middleNs;
      }
    }
    return blockedNs;
  }

  /** Where one node sees another; null if either is absent or they are at one point. */
  public Attitude.@Nullable Look look(int node, int other, long timeNs) {
    Attitude attitude = context.fleet.trajectory(node).attitudeAt(timeNs);
    Fix from = context.fleet.fixAt(node, timeNs);
    Fix to = context.fleet.fixAt(other, timeNs);
    if (attitude == null || from == null || to == null || from.distanceM(to) == 0) {
      return null;
    }
    return attitude.look(to.ecef().minus(from.ecef()));
  }

  /** Whether a node could turn a terminal far enough to see another. Both must be present. */
  private boolean inRegard(int node, int other, long timeNs) {
    Attitude.Look look = field == null ? null : look(node, other, timeNs);
    return field == null || look == null || field.contains(look);
  }
}
