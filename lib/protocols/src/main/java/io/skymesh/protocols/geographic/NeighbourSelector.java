package io.skymesh.protocols.geographic;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The two rules by which geographic routing picks a neighbour: by bearing, and by distance to a
 * target.
 */
public final class NeighbourSelector {
  private NeighbourSelector() {}

  /**
   * The first neighbour that a ray meets as it rotates away from the bearing of a point. A
   * neighbour at exactly that bearing comes last. A counter-clockwise sweep is the right-hand rule,
   * which keeps the face to the right of the chosen edge.
   */
  public static Neighbour sweep(Surroundings at, Vec3 from, boolean counterClockwise) {
    List<Neighbour> all = at.neighbours();
    return all.get(
        sweep(at.position().up(), from, all.size(), i -> all.get(i).site(), counterClockwise));
  }

  /** Makes the same sweep among any sites, and returns the index of the first. */
  public static int sweep(
      Vec3 here, Vec3 from, int count, IntFunction<Vec3> sites, boolean counterClockwise) {
    Vec3 east = Sphere.east(here);
    Vec3 north = here.cross(east);
    double start = Sphere.direction(from.minus(here), east, north);
    int first = 0;
    double minSweep = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      double swept =
          (Sphere.direction(sites.apply(i).minus(here), east, north) - start)
              * (counterClockwise ? 1 : -1);
      if (swept <= 0) {
        swept += 4;
      }
      if (swept < minSweep) {
        minSweep = swept;
        first = i;
      }
    }
    return first;
  }

  /**
   * The neighbour that is nearest a target, or null if no neighbour is nearer than the node itself.
   */
  public static @Nullable Neighbour nearest(Surroundings at, Vec3 target) {
    Neighbour best = null;
    double bestM = Sphere.chordM(at.position().up(), target);
    for (Neighbour neighbour : at.neighbours()) {
      double neighbourM = Sphere.chordM(neighbour.site(), target);
      if (neighbourM < bestM) {
        best = neighbour;
        bestM = neighbourM;
      }
    }
    return best;
  }
}
