package io.skymesh.protocols.geographic;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.wire.PointField;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * From a local minimum, FACE-2 by the right-hand rule until a node is closer: the face changes
 * where an edge crosses the line from the minimum to the target.
 *
 * <pre>
 *  0 on a face (1)     1 the face's first edge (4)     5 the local minimum (15)
 * 20 its distance, metres (float64)     28 the last crossing's distance, metres (float64)
 * </pre>
 */
public final class GfgCourse implements Course {
  private boolean onFace;
  private int firstEdge;
  private Vec3 minimum = Vec3.ZERO;
  private double minimumM;
  private double crossingM;

  public boolean isOnFace() {
    return onFace;
  }

  @Override
  public int bytes() {
    return 36;
  }

  @Override
  public boolean read(ByteBuffer in) {
    onFace = in.get() != 0;
    firstEdge = in.getInt();
    minimum = PointField.get(in);
    minimumM = in.getDouble();
    crossingM = in.getDouble();
    return !onFace || (PointField.isValid(minimum) && minimumM >= 0 && crossingM >= 0);
  }

  @Override
  public void write(ByteBuffer out) {
    PointField.put(out.put((byte) (onFace ? 1 : 0)).putInt(firstEdge), minimum);
    out.putDouble(minimumM).putDouble(crossingM);
  }

  @Override
  public @Nullable Neighbour choose(Junction at, @Nullable Neighbour previous) {
    double hereM = at.distanceM(at.site());
    if (onFace && previous != null && hereM >= minimumM) {
      Neighbour next = at.turn(previous.site(), true);
      return at.edgeTo(next) == firstEdge ? null : walk(at, next);
    }
    Neighbour nearer = at.greedy();
    onFace = nearer == null;
    if (nearer != null) {
      return nearer;
    }
    minimum = PointField.rounded(at.site());
    minimumM = hereM;
    crossingM = hereM;
    return begin(at, at.turn(at.target(), true));
  }

  private Neighbour begin(Junction at, Neighbour firstHop) {
    firstEdge = at.edgeTo(firstHop);
    return walk(at, firstHop);
  }

  private Neighbour walk(Junction at, Neighbour next) {
    // Both ends of an edge get the same bits, so a crossing counts as progress once.
    Vec3 crossing =
        at.address() < next.address()
            ? Sphere.crossing(at.site(), next.site(), minimum, at.target())
            : Sphere.crossing(next.site(), at.site(), minimum, at.target());
    // The line can seem to cross an edge that in truth starts with it.
    if (crossing == null
        || at.distanceM(crossing) >= crossingM
        || Sphere.chordM(crossing, minimum) < 1e-4) {
      return next;
    }
    crossingM = at.distanceM(crossing);
    boolean targetOnRight = Sphere.side(at.site(), next.site(), at.target()) < 0;
    return begin(at, targetOnRight ? next : at.turn(next.site(), true));
  }
}
