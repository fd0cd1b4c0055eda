package io.skymesh.channel.model.fleet;

import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.Fault;
import io.skymesh.core.time.Nanos;
import org.jspecify.annotations.Nullable;

/**
 * Where each node can be during one window of time. Most paths are so far from any limit that these
 * bounds decide them for the whole window, and only the rest need the exact positions of an
 * instant.
 */
public final class FleetBounds {
  public static final long WINDOW_NS = Nanos.SECOND;

  /** Far more than the rounding errors of a distance. */
  private static final double MARGIN_M = 1;

  /** The ellipsoid curves a little more sharply than the sphere on which jams are measured. */
  private static final double CURVATURE_FACTOR = 1.05;

  public final long fromNs;
  public final long untilNs;
  private final Trajectory.@Nullable Extent[] extents;
  private final boolean[] alwaysPresent;

  /** What holds for a path at every instant of the window. */
  public enum Verdict {
    /** Both nodes are present, in range and above each other's horizon. */
    IN_REACH,
    /** A node is absent, out of range or below the horizon. */
    OUT_OF_REACH,
    UNDECIDED
  }

  FleetBounds(Trajectory[] trajectories, long fromNs) {
    this.fromNs = fromNs;
    untilNs = fromNs + WINDOW_NS;
    extents = new Trajectory.Extent[trajectories.length];
    alwaysPresent = new boolean[trajectories.length];
    for (int node = 0; node < trajectories.length; node++) {
      extents[node] = trajectories[node].extent(fromNs, untilNs);
      alwaysPresent[node] = trajectories[node].presentThroughout(fromNs, untilNs);
    }
  }

  public boolean contains(long timeNs) {
    return timeNs >= fromNs && timeNs < untilNs;
  }

  /** Null if the node is absent throughout. */
  Trajectory.@Nullable Extent extent(int node) {
    return extents[node];
  }

  public boolean isAlwaysPresent(int node) {
    return alwaysPresent[node];
  }

  public Verdict judge(int from, int to, Reach reach) {
    Trajectory.Extent a = extents[from];
    Trajectory.Extent b = extents[to];
    if (a == null || b == null) {
      return Verdict.OUT_OF_REACH;
    }
    double distanceM = a.centre().distanceTo(b.centre());
    double doubtM = a.radiusM() + b.radiusM() + MARGIN_M;
    if (distanceM + doubtM < Math.min(reach.rangeM(), reach.horizonM(a.minAltM(), b.minAltM()))) {
      return alwaysPresent[from] && alwaysPresent[to] ? Verdict.IN_REACH : Verdict.UNDECIDED;
    }
    return distanceM - doubtM > Math.min(reach.rangeM(), reach.horizonM(a.maxAltM(), b.maxAltM()))
        ? Verdict.OUT_OF_REACH
        : Verdict.UNDECIDED;
  }

  /** Whether a node can be inside a jam's area. A chord is never longer than its arc. */
  boolean mayEnter(int node, Fault.Effect.Jam jam) {
    Trajectory.Extent extent = extents[node];
    return extent != null
        && Sphere.chordM(extent.first().up(), jam.centre())
            <= jam.radiusM() + CURVATURE_FACTOR * extent.radiusM() + MARGIN_M;
  }
}
