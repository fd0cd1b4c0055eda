package io.skymesh.protocols.tag;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.geographic.NeighbourSelector;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import io.skymesh.protocols.tag.TagHeader.Mode;
import org.jspecify.annotations.Nullable;

/**
 * One step around a face of a packet's snapshot, within a circle about its target.
 *
 * <pre>
 *          local minimum                meets the circle            meets it again
 * GREEDY ---------------> FACE_FORWARD -----------------> FACE_REVERSE ----------> FACE_RETURN
 *    ^                     |   ^   |                                                   |
 *    '- closer than best --'   |   '-> all the way round: no route                     |
 *                              '------------- back at the start: widen the circle -----'
 * </pre>
 *
 * <p>The face is always the one through which the straight way from the best point so far to the
 * target begins. So if nothing on its boundary is closer than that point, the target is not joined.
 */
final class FaceWalk {
  private static final double RADIUS_GROWTH = 1.5;

  private final int address;
  private final Surroundings snapshot;
  private final Vec3 here;
  private final TagHeader header;

  /** Which way round to go first, and how far from the target. */
  record Start(boolean leftHand, double radiusM) {}

  FaceWalk(int address, Surroundings snapshot, TagHeader header) {
    this.address = address;
    this.snapshot = snapshot;
    this.here = snapshot.position().up();
    this.header = header;
  }

  /** The first hop from a local minimum. */
  @Nullable Neighbour start(Start start) {
    header.radiusM = (float) start.radiusM();
    return begin(
        start.leftHand(), NeighbourSelector.sweep(snapshot, header.target, !start.leftHand()));
  }

  /** The next hop, or null if the packet has gone all the way round. */
  @Nullable Neighbour onFrom(Neighbour previous) {
    if (header.mode == Mode.FACE_RETURN) {
      return address == header.faceNode ? widen() : turn(previous);
    }
    Neighbour next = turn(previous);
    boolean allTheWayRound =
        header.mode == Mode.FACE_FORWARD
            && address == header.faceNode
            && next.address() == header.faceFirstHop;
    return allTheWayRound ? null : walk(next);
  }

  private @Nullable Neighbour begin(boolean leftHand, Neighbour firstHop) {
    header.mode = Mode.FACE_FORWARD;
    header.leftHand = leftHand;
    header.faceNode = address;
    header.faceFirstHop = firstHop.address();
    return walk(firstHop);
  }

  /** Takes the face's next edge, unless it leads to another face or out of the circle. */
  private @Nullable Neighbour walk(Neighbour next) {
    double nextM = header.distanceM(next.site());
    if (nextM < header.bestM) {
      return next;
    }
    // Both ends of an edge get the same bits, so it counts as progress once.
    double passingM =
        address < next.address()
            ? Sphere.passingM(here, next.site(), header.target)
            : Sphere.passingM(next.site(), here, header.target);
    if (passingM < header.bestM) {
      header.bestM = passingM;
      boolean targetOnRight = Sphere.side(here, next.site(), header.target) < 0;
      if (targetOnRight != faceOnRight()) {
        return begin(!faceOnRight(), turn(next));
      }
    }
    if (nextM <= header.radiusM) {
      return next;
    }
    if (header.mode == Mode.FACE_FORWARD) {
      header.mode = Mode.FACE_REVERSE;
      return walk(turn(next));
    }
    if (address == header.faceNode) {
      return widen();
    }
    header.mode = Mode.FACE_RETURN;
    return turn(next);
  }

  /** Both ways are blocked: goes round the same face again, in a larger circle. */
  private @Nullable Neighbour widen() {
    Neighbour firstHop = snapshot.neighbour(header.faceFirstHop);
    // The floor lets a circle of no size grow too.
    header.radiusM = (float) Math.max(header.radiusM * RADIUS_GROWTH, 1);
    return firstHop == null ? null : begin(header.leftHand, firstHop);
  }

  private boolean faceOnRight() {
    return header.leftHand == (header.mode == Mode.FACE_REVERSE);
  }

  /** The edge after the one to the given neighbour, in the direction of the present mode. */
  private Neighbour turn(Neighbour from) {
    return NeighbourSelector.sweep(snapshot, from.site(), faceOnRight());
  }
}
