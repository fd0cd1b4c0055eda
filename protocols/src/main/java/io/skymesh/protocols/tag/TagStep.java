package io.skymesh.protocols.tag;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.tag.TagHeader.Mode;
import io.skymesh.protocols.wire.PointField;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One forwarding decision, which updates the header as it goes.
 *
 * <pre>
 *          local minimum                meets the circle            meets it again
 * GREEDY ---------------> FACE_FORWARD -----------------> FACE_REVERSE ----------> FACE_RETURN
 *    ^                     |   ^   |                                                   |
 *    '- closer than best --'   |   '-> all the way round: no route                     |
 *                              '------------- back at the start: widen the circle -----'
 * </pre>
 */
final class TagStep {
  private static final double FIRST_RADIUS_FACTOR = 1.4;
  private static final double RADIUS_GROWTH = 1.5;

  private final int address;
  private final Vec3 here;
  private final List<Neighbour> neighbours;
  private final TagHeader header;

  TagStep(int address, Vec3 here, List<Neighbour> neighbours, TagHeader header) {
    this.address = address;
    this.here = here;
    this.neighbours = neighbours;
    this.header = header;
  }

  /** The next hop of a packet that came from the given address, or null if there is no route. */
  @Nullable Neighbour choose(int from) {
    Neighbour destination = neighbour(header.destination);
    if (destination != null || neighbours.isEmpty()) {
      return destination;
    }
    Neighbour previous = header.mode == Mode.GREEDY ? null : neighbour(from);
    if (previous == null || distanceM(here) < header.bestM) {
      return greedy();
    }
    if (header.mode == Mode.FACE_RETURN) {
      return address == header.faceNode ? widen() : turn(previous, true);
    }
    Neighbour next = turn(previous, header.mode == Mode.FACE_FORWARD);
    boolean allTheWayRound =
        header.mode == Mode.FACE_FORWARD
            && address == header.faceNode
            && next.address() == header.faceFirstHop;
    return allTheWayRound ? null : walk(next);
  }

  private Neighbour greedy() {
    Neighbour best = null;
    double bestM = distanceM(here);
    for (Neighbour neighbour : neighbours) {
      double neighbourM = distanceM(site(neighbour));
      if (neighbourM < bestM) {
        best = neighbour;
        bestM = neighbourM;
      }
    }
    if (best != null) {
      header.mode = Mode.GREEDY;
      return best;
    }
    header.minimum = PointField.rounded(here);
    return startFace(bestM, sweep(header.target, true));
  }

  /** Starts on the face that lies to the right of the edge from here to the first hop. */
  private Neighbour startFace(double bestM, Neighbour firstHop) {
    header.mode = Mode.FACE_FORWARD;
    header.faceNode = address;
    header.faceFirstHop = firstHop.address();
    header.bestM = bestM;
    header.radiusM = (float) (FIRST_RADIUS_FACTOR * distanceM(here));
    return walk(firstHop);
  }

  /** Takes the face's next edge, unless it leads to another face or out of the circle. */
  private Neighbour walk(Neighbour next) {
    double nextM = distanceM(site(next));
    if (nextM < header.bestM) {
      return next;
    }
    double crossingM = crossingM(next);
    if (crossingM < header.bestM) {
      boolean targetOnRight = Sphere.side(here, site(next), header.target) < 0;
      return startFace(crossingM, targetOnRight ? next : turn(next, true));
    }
    if (nextM <= header.radiusM) {
      return next;
    }
    if (header.mode == Mode.FACE_FORWARD) {
      header.mode = Mode.FACE_REVERSE;
      return walk(turn(next, false));
    }
    if (address == header.faceNode) {
      return widen();
    }
    header.mode = Mode.FACE_RETURN;
    return turn(next, true);
  }

  /** Both ways are blocked: goes round the same face again, in a larger circle. */
  private Neighbour widen() {
    Neighbour firstHop = neighbour(header.faceFirstHop);
    if (firstHop == null) {
      return greedy();
    }
    header.mode = Mode.FACE_FORWARD;
    // The floor lets a circle of no size grow too.
    header.radiusM = (float) Math.max(header.radiusM * RADIUS_GROWTH, 1);
    return walk(firstHop);
  }

  /**
   * How far from the target an edge crosses the line from the local minimum to the target; infinite
   * if it does not. Both ends of the edge get the same bits, so a crossing counts as progress once.
   */
  private double crossingM(Neighbour next) {
    Vec3 low = address < next.address() ? here : site(next);
    Vec3 high = address < next.address() ? site(next) : here;
    Vec3 crossing = Sphere.crossing(low, high, header.minimum, header.target);
    // The rounded minimum can lie just across an edge that in truth starts at it.
    boolean real = crossing != null && Sphere.chordM(crossing, header.minimum) > 1e-3;
    return real ? distanceM(Objects.requireNonNull(crossing)) : Double.POSITIVE_INFINITY;
  }

  /** The edge after the one to the given neighbour, which itself is the last choice. */
  private Neighbour turn(Neighbour from, boolean counterClockwise) {
    return sweep(site(from), counterClockwise);
  }

  private Neighbour sweep(Vec3 from, boolean counterClockwise) {
    double start = Sphere.direction(here, from);
    Neighbour first = neighbours.getFirst();
    double least = Double.POSITIVE_INFINITY;
    for (Neighbour neighbour : neighbours) {
      double swept =
          (Sphere.direction(here, site(neighbour)) - start) * (counterClockwise ? 1 : -1);
      if (swept <= 0) {
        swept += 4;
      }
      if (swept < least) {
        least = swept;
        first = neighbour;
      }
    }
    return first;
  }

  private @Nullable Neighbour neighbour(int wanted) {
    for (Neighbour neighbour : neighbours) {
      if (neighbour.address() == wanted) {
        return neighbour;
      }
    }
    return null;
  }

  private double distanceM(Vec3 point) {
    return Sphere.chordM(point, header.target);
  }

  private static Vec3 site(Neighbour neighbour) {
    return neighbour.position().up();
  }
}
