package io.skymesh.protocols.geographic;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Chooses among a node's edges by their directions and their ends' distances. */
public final class Compass {
  private Compass() {}

  /**
   * The first neighbour that a sweep from a point's bearing meets. One at that very bearing is the
   * last choice. Counter-clockwise is the right-hand rule: the face is then right of the edge
   * taken.
   */
  public static Neighbour sweep(Surroundings at, Vec3 from, boolean counterClockwise) {
    List<Neighbour> all = at.neighbours();
    return all.get(
        sweep(at.position().up(), from, all.size(), i -> all.get(i).site(), counterClockwise));
  }

  /** The same among any number of sites, of which it gives the index. */
  public static int sweep(
      Vec3 here, Vec3 from, int count, IntFunction<Vec3> sites, boolean counterClockwise) {
    double start = Sphere.direction(here, from);
    int first = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      double swept = (Sphere.direction(here, sites.apply(i)) - start) * (counterClockwise ? 1 : -1);
      if (swept <= 0) {
        swept += 4;
      }
      if (swept < least) {
        least = swept;
        first = i;
      }
    }
    return first;
  }

  /** The neighbour that is nearest a target; null unless it is nearer than the node itself. */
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
