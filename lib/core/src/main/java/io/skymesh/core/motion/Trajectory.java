package io.skymesh.core.motion;

import io.skymesh.core.geo.Attitude;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The segments of one node that a role holds: the recent past and the near future. */
public final class Trajectory {
  private final List<Leg> legs = new ArrayList<>();
  private List<Fault> stops = List.of();
  private long cachedNs = Long.MIN_VALUE;
  private @Nullable Fix cached;

  /** The leg that was used last. The next lookup nearly always needs the same leg. */
  private @Nullable Leg recent;

  /**
   * A sphere in space and a band of altitudes that contain a node throughout some span of time.
   *
   * @param first where the node is first, which is the centre of the sphere
   */
  public record Extent(Fix first, double radiusM, double minAltM, double maxAltM) {
    public Vec3 centre() {
      return first.ecef();
    }
  }

  /** Adds segments, which must be in order and follow those already held. */
  public void append(List<Segment> segments) {
    for (Segment segment : segments) {
      Leg leg = new Leg(segment);
      leg.afterJump = !legs.isEmpty() && legs.getLast().isJump();
      legs.add(leg);
    }
    cachedNs = Long.MIN_VALUE;
  }

  /** Replaces the trajectory from a time on with other segments. */
  public void replaceFrom(long timeNs, List<Segment> segments) {
    while (!legs.isEmpty() && legs.getLast().startNs >= timeNs) {
      legs.removeLast();
    }
    recent = null;
    if (!legs.isEmpty()) {
      legs.getLast().endNs = Math.min(legs.getLast().endNs, timeNs);
    }
    append(segments);
  }

  /**
   * Like {@link #presentSince}, but the result is never before a jump, because a velocity cannot be
   * measured across one.
   */
  public long flyingSince(long limitNs, long nowNs) {
    long sinceNs = presentSince(limitNs, nowNs);
    for (int i = Math.min(firstEndingAfter(nowNs), legs.size() - 1);
        i >= 0 && legs.get(i).startNs > sinceNs;
        i--) {
      if (legs.get(i).afterJump && legs.get(i).startNs <= nowNs) {
        return legs.get(i).startNs;
      }
    }
    return sinceNs;
  }

  /** Sets the stops during which the node is absent. They replace any earlier stops. */
  public void setStops(List<Fault> all) {
    stops = all;
    cachedNs = Long.MIN_VALUE;
  }

  /**
   * The first instant after a time at which the node may appear or disappear, or {@link
   * Nanos#NEVER} if none is known.
   */
  public long nextChangeNs(long timeNs) {
    int i = firstEndingAfter(timeNs);
    long nextNs = i < legs.size() ? legs.get(i).startNs : Nanos.NEVER;
    for (; i < legs.size() && legs.get(i).startNs == nextNs && isUnderWay(timeNs); i++) {
      nextNs = legs.get(i).endNs;
    }
    for (Fault stop : stops) {
      long edgeNs = stop.startNs() > timeNs ? stop.startNs() : stop.endNs();
      nextNs = edgeNs > timeNs ? Math.min(nextNs, edgeNs) : nextNs;
    }
    return nextNs;
  }

  private boolean isUnderWay(long timeNs) {
    return legs.get(firstEndingAfter(timeNs)).startNs <= timeNs;
  }

  public void forgetBefore(long timeNs) {
    legs.subList(0, firstEndingAfter(timeNs)).clear();
    recent = null;
  }

  public boolean presentAt(long timeNs) {
    return legAt(timeNs) != null;
  }

  /** The position, or null while the node is absent. */
  public @Nullable Fix fixAt(long timeNs) {
    if (timeNs != cachedNs) {
      Leg leg = legAt(timeNs);
      cached = leg == null ? null : leg.fixAt(timeNs);
      cachedNs = timeNs;
    }
    return cached;
  }

  /** The attitude, or null while the node is absent. */
  public @Nullable Attitude attitudeAt(long timeNs) {
    Leg leg = legAt(timeNs);
    return leg == null ? null : leg.attitudeAt(timeNs);
  }

  /** The earliest time, not before the limit, since which the node has been present until now. */
  public long presentSince(long limitNs, long nowNs) {
    long sinceNs = nowNs;
    for (int i = Math.min(firstEndingAfter(nowNs), legs.size() - 1);
        i >= 0 && sinceNs > limitNs;
        i--) {
      Leg leg = legs.get(i);
      if (leg.endNs < sinceNs) {
        break;
      }
      sinceNs = Math.min(sinceNs, leg.startNs);
    }
    for (Fault stop : stops) {
      sinceNs = stop.endNs() <= nowNs ? Math.max(sinceNs, stop.endNs()) : sinceNs;
    }
    return Math.max(sinceNs, limitNs);
  }

  /** Bounds the motion in [fromNs, toNs); null if the node is absent throughout. */
  public @Nullable Extent extent(long fromNs, long toNs) {
    Fix first = null;
    double radiusM = 0;
    double minAltM = Double.POSITIVE_INFINITY;
    double maxAltM = Double.NEGATIVE_INFINITY;
    for (int i = firstEndingAfter(fromNs); i < legs.size() && legs.get(i).startNs < toNs; i++) {
      Leg leg = legs.get(i);
      long enterNs = Math.max(fromNs, leg.startNs);
      long leaveNs = Math.min(toNs, leg.endNs);
      Fix entry = leg.fixAt(enterNs);
      if (first == null) {
        first = entry;
      }
      radiusM = Math.max(radiusM, first.distanceM(entry) + leg.travelBoundM(leaveNs - enterNs));
      minAltM = Math.min(minAltM, Math.min(entry.altM(), leg.altAt(leaveNs)));
      maxAltM = Math.max(maxAltM, Math.max(entry.altM(), leg.altAt(leaveNs)));
    }
    return first == null ? null : new Extent(first, radiusM, minAltM, maxAltM);
  }

  /** Whether the node is present at every instant of [fromNs, toNs). */
  public boolean presentThroughout(long fromNs, long toNs) {
    for (Fault stop : stops) {
      if (stop.startNs() < toNs && stop.endNs() > fromNs) {
        return false;
      }
    }
    long untilNs = fromNs;
    for (int i = firstEndingAfter(fromNs);
        untilNs < toNs && i < legs.size() && legs.get(i).startNs <= untilNs;
        i++) {
      untilNs = legs.get(i).endNs;
    }
    return untilNs >= toNs;
  }

  private @Nullable Leg legAt(long timeNs) {
    for (int s = 0; s < stops.size(); s++) {
      if (stops.get(s).holdsAt(timeNs)) {
        return null;
      }
    }
    if (recent == null || timeNs < recent.startNs || timeNs >= recent.endNs) {
      int i = firstEndingAfter(timeNs);
      recent = i < legs.size() && legs.get(i).startNs <= timeNs ? legs.get(i) : null;
    }
    return recent;
  }

  private int firstEndingAfter(long timeNs) {
    int low = 0;
    int high = legs.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (legs.get(middle).endNs > timeNs) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
