package io.skymesh.channel.model.fleet;

import io.skymesh.core.geo.Vec3;
import io.skymesh.core.motion.Trajectory;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A grid that finds the nodes which may be within a radio's range of a node. The cost of a search
 * grows with the number of those nodes, and not with the size of the fleet. An index is valid for
 * one window of time, however the nodes move in that window.
 */
public final class SpatialIndex {
  public static final long WINDOW_NS = Nanos.SECOND;

  /** Keeps a cell's coordinates within the 21 bits that each has in its key. */
  private static final double MIN_CELL_M = 100;

  public final long window;
  public final int reroutes;
  private final double rangeM;
  private final double cellM;
  private final Trajectory.@Nullable Extent[] extents;
  private final Map<Long, List<Integer>> cells = new HashMap<>();

  public SpatialIndex(Fleet fleet, int radio, double rangeM, long window) {
    this.window = window;
    reroutes = fleet.reroutes();
    this.rangeM = rangeM;
    extents = new Trajectory.Extent[fleet.size()];
    double widestM = 0;
    for (int node = 0; node < fleet.size(); node++) {
      Trajectory.Extent extent =
          fleet.has(node, radio)
              ? fleet.trajectory(node).extent(window * WINDOW_NS, (window + 1) * WINDOW_NS)
              : null;
      extents[node] = extent;
      widestM = Math.max(widestM, extent == null ? 0 : extent.radiusM());
    }
    cellM = Math.max(rangeM + 2 * widestM, MIN_CELL_M);
    for (int node = 0; node < fleet.size(); node++) {
      Trajectory.Extent extent = extents[node];
      if (extent != null) {
        cells.computeIfAbsent(key(extent.centre(), 0, 0, 0), _ -> new ArrayList<>()).add(node);
      }
    }
  }

  public void forEachNear(int node, IntConsumer visitor) {
    Trajectory.Extent own = extents[node];
    if (own == null) {
      return;
    }
    for (int i = 0; i < 27; i++) {
      for (int other :
          cells.getOrDefault(key(own.centre(), i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1), List.of())) {
        Trajectory.Extent extent = Objects.requireNonNull(extents[other]);
        if (other != node
            && own.centre().distanceTo(extent.centre())
                <= rangeM + own.radiusM() + extent.radiusM()) {
          visitor.accept(other);
        }
      }
    }
  }

  private long key(Vec3 point, int dx, int dy, int dz) {
    return (cell(point.x(), dx) << 42) | (cell(point.y(), dy) << 21) | cell(point.z(), dz);
  }

  private long cell(double coordinateM, int offset) {
    return ((long) Math.floor(coordinateM / cellM) + offset) & 0x1fffff;
  }
}
