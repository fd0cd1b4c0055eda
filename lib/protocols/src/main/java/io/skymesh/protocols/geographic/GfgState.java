package io.skymesh.protocols.geographic;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.wire.PointField;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Greedy-Face-Greedy forwarding. From a local minimum, a packet follows FACE-2 by the right-hand
 * rule until it reaches a node that is closer to the target. The packet changes face where an edge
 * crosses the line from the minimum to the target.
 *
 * <pre>
 *  0 on a face (1)     1 the face's first edge (4)     5 the local minimum (15)
 * 20 its distance, metres (float64)     28 the last crossing's distance, metres (float64)
 * </pre>
 */
public final class GfgState implements ForwardingState {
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
  public @Nullable Neighbour choose(LocalView at, @Nullable Neighbour previous) {
    double hereM = at.distanceM(at.site());
    if (onFace && previous != null && hereM >= minimumM) {
      Neighbour next = at.nextEdge(previous.site(), true);
      return at.edgeId(next) == firstEdge ? null : followFace(at, next);
    }
    Neighbour nearer = at.greedy();
    onFace = nearer == null;
    if (nearer != null) {
      return nearer;
    }
    minimum = PointField.rounded(at.site());
    minimumM = hereM;
    crossingM = hereM;
    return startFace(at, at.nextEdge(at.target(), true));
  }

  private Neighbour startFace(LocalView at, Neighbour firstHop) {
    firstEdge = at.edgeId(firstHop);
    return followFace(at, firstHop);
  }

  private Neighbour followFace(LocalView at, Neighbour next) {
    // The ends are ordered so that both nodes compute exactly the same point. Otherwise one
    // crossing could count as progress twice.
    Vec3 crossing =
        at.address() < next.address()
            ? Sphere.crossing(at.site(), next.site(), minimum, at.target())
            : Sphere.crossing(next.site(), at.site(), minimum, at.target());
    // Rounding can make the line seem to cross an edge that starts at the local minimum.
    if (crossing == null
        || at.distanceM(crossing) >= crossingM
        || Sphere.chordM(crossing, minimum) < 1e-4) {
      return next;
    }
    crossingM = at.distanceM(crossing);
    boolean targetOnRight = Sphere.side(at.site(), next.site(), at.target()) < 0;
    return startFace(at, targetOnRight ? next : at.nextEdge(next.site(), true));
  }
}
