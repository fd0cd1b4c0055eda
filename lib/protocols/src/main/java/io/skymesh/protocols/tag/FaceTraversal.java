package io.skymesh.protocols.tag;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.geographic.NeighbourSelector;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.tag.TagHeader.Mode;
import org.jspecify.annotations.Nullable;

/**
 * Takes a packet one hop around a face of its topology snapshot, within a bounding circle about its
 * target.
 *
 * <pre>
 *          local minimum                meets the circle            meets it again
 * GREEDY ---------------> FACE_FORWARD -----------------> FACE_REVERSE ----------> FACE_RETURN
 *    ^                     |   ^   |                                                   |
 *    '- closer than best --'   |   '-> all the way round: no route                     |
 *                              '------------- back at the start: widen the circle -----'
 * </pre>
 *
 * <p>The packet always follows the face in which the line from its best point so far to the target
 * starts. If no point on that face's boundary is closer than the best point, no path leads to the
 * target.
 */
final class FaceTraversal {
  private static final double RADIUS_GROWTH = 1.5;

  private final int address;
  private final Surroundings snapshot;
  private final Vec3 here;
  private final TagHeader header;

  /** The direction in which a traversal starts, and the radius of its bounding circle. */
  record Start(boolean leftHand, double radiusM) {}

  FaceTraversal(int address, Surroundings snapshot, TagHeader header) {
    this.address = address;
    this.snapshot = snapshot;
    this.here = snapshot.position().up();
    this.header = header;
  }

  /** The first hop from a local minimum. */
  @Nullable Neighbour start(Start start) {
    header.radiusM = (float) start.radiusM();
    return startFace(
        start.leftHand(), NeighbourSelector.sweep(snapshot, header.target, !start.leftHand()));
  }

  /** The next hop, or null if the packet has gone all the way round. */
  @Nullable Neighbour continueFrom(Neighbour previous) {
    if (header.mode == Mode.FACE_RETURN) {
      return address == header.faceNode ? widen() : nextEdge(previous);
    }
    Neighbour next = nextEdge(previous);
    boolean allTheWayRound =
        header.mode == Mode.FACE_FORWARD
            && address == header.faceNode
            && next.address() == header.faceFirstHop;
    return allTheWayRound ? null : followFace(next);
  }

  private @Nullable Neighbour startFace(boolean leftHand, Neighbour firstHop) {
    header.mode = Mode.FACE_FORWARD;
    header.leftHand = leftHand;
    header.faceNode = address;
    header.faceFirstHop = firstHop.address();
    return followFace(firstHop);
  }

  /** Takes the face's next edge, unless it leads to another face or out of the circle. */
  private @Nullable Neighbour followFace(Neighbour next) {
    double nextM = header.distanceM(next.site());
    if (nextM < header.bestM) {
      return next;
    }
    // The ends are ordered so that both nodes compute exactly the same distance. Otherwise one edge
    // could count as progress twice.
    double passingM =
        address < next.address()
            ? Sphere.passingM(here, next.site(), header.target)
            : Sphere.passingM(next.site(), here, header.target);
    if (passingM < header.bestM) {
      header.bestM = passingM;
      boolean targetOnRight = Sphere.side(here, next.site(), header.target) < 0;
      if (targetOnRight != faceOnRight()) {
        return startFace(!faceOnRight(), nextEdge(next));
      }
    }
    if (nextM <= header.radiusM) {
      return next;
    }
    if (header.mode == Mode.FACE_FORWARD) {
      header.mode = Mode.FACE_REVERSE;
      return followFace(nextEdge(next));
    }
    if (address == header.faceNode) {
      return widen();
    }
    header.mode = Mode.FACE_RETURN;
    return nextEdge(next);
  }

  /** Starts the same face again in a larger circle, because the circle blocks both directions. */
  private @Nullable Neighbour widen() {
    Neighbour firstHop = snapshot.neighbour(header.faceFirstHop);
    // The minimum of 1 m lets a circle of radius 0 grow too.
    header.radiusM = (float) Math.max(header.radiusM * RADIUS_GROWTH, 1);
    return firstHop == null ? null : startFace(header.leftHand, firstHop);
  }

  private boolean faceOnRight() {
    return header.leftHand == (header.mode == Mode.FACE_REVERSE);
  }

  /** The edge after the one to the given neighbour, in the direction of the present mode. */
  private Neighbour nextEdge(Neighbour from) {
    return NeighbourSelector.sweep(snapshot, from.site(), faceOnRight());
  }
}
