package io.skymesh.protocols.pointing;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.PointField;
import org.jspecify.annotations.Nullable;

/** Makes the position reports of a node from its trajectory. */
public final class PositionReporter {
  private static final long VELOCITY_WINDOW_NS = Nanos.SECOND;

  private PositionReporter() {}

  /**
   * A node's report of itself, or null while it is absent. The velocity is the mean over the last
   * second, as radar tracks have steps of a millisecond whose speed means nothing.
   */
  public static @Nullable PositionReport report(
      NodeSpec node, int terminals, Trajectory own, long nowNs) {
    // Before time 0 nodes wait where they start, which must not count as part of their motion.
    long sinceNs = own.flyingSince(Math.max(nowNs - VELOCITY_WINDOW_NS, Math.min(nowNs, 0)), nowNs);
    Fix before = own.fixAt(sinceNs);
    Fix now = own.fixAt(nowNs);
    if (now == null || before == null) {
      return null;
    }
    double perS = sinceNs == nowNs ? 0 : 1 / Nanos.toSeconds(nowNs - sinceNs);
    Vec3 drift = now.up().minus(before.up()).times(perS);
    return new PositionReport(
        node.address(),
        terminals,
        nowNs,
        PointField.rounded(Sphere.nudge(now.up(), node.id())),
        (float) now.altM(),
        new Vec3((float) drift.x(), (float) drift.y(), (float) drift.z()),
        (float) ((now.altM() - before.altM()) * perS));
  }
}
