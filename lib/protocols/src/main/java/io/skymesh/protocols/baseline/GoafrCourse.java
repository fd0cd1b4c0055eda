package io.skymesh.protocols.baseline;

import io.skymesh.protocols.geographic.ForwardingState;
import io.skymesh.protocols.geographic.LocalView;
import io.skymesh.protocols.routing.Neighbour;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Explores a face within a circle that shrinks in greedy mode, counting the nodes that are closer
 * than the local minimum (p) and the others (q). It falls back to greedy mode, from the closest
 * node that it has seen, once p exceeds q / 100 or the face or the circle is exhausted.
 *
 * <pre>
 *  0 mode (1)     1 right-hand rule (1)     2 the walk's first edge (4)     6 p (2)     8 q (2)
 * 10 the closest node (2)     12 its distance (float64)     20 the local minimum's (float64)
 * 28 radius (float32); all in metres
 * </pre>
 */
final class GoafrCourse implements ForwardingState {
  private static final double FIRST_RADIUS_FACTOR = 1.4;
  private static final double RADIUS_STEP = Math.sqrt(2);
  private static final double FALLBACK_SHARE = 0.01;
  private static final List<Mode> MODES = List.of(Mode.values());

  private enum Mode {
    GREEDY,
    EXPLORING,
    TURNED_BACK,
    FALLING_BACK
  }

  private Mode mode = Mode.GREEDY;
  private boolean rightHand;
  private int firstEdge;
  private int closer;
  private int further;
  private int closest;
  private double closestM;
  private double minimumM;
  private float radiusM;

  @Override
  public int bytes() {
    return 32;
  }

  @Override
  public boolean read(ByteBuffer in) {
    int modeCode = Byte.toUnsignedInt(in.get());
    mode = MODES.get(modeCode % MODES.size());
    rightHand = in.get() != 0;
    firstEdge = in.getInt();
    closer = in.getChar();
    further = in.getChar();
    closest = in.getChar();
    closestM = in.getDouble();
    minimumM = in.getDouble();
    radiusM = in.getFloat();
    return modeCode < MODES.size()
        && closestM >= 0
        && minimumM >= 0
        && radiusM >= 0
        && Float.isFinite(radiusM);
  }

  @Override
  public void write(ByteBuffer out) {
    out.put((byte) mode.ordinal()).put((byte) (rightHand ? 1 : 0)).putInt(firstEdge);
    out.putShort((short) closer).putShort((short) further).putShort((short) closest);
    out.putDouble(closestM).putDouble(minimumM).putFloat(radiusM);
  }

  @Override
  public @Nullable Neighbour choose(LocalView at, @Nullable Neighbour previous) {
    if (mode == Mode.GREEDY || previous == null) {
      return greedy(at);
    }
    if (mode == Mode.FALLING_BACK) {
      return at.address() == closest ? greedy(at) : at.nextEdge(previous.site(), rightHand);
    }
    count(at);
    Neighbour next = at.nextEdge(previous.site(), rightHand);
    boolean allTheWayRound = mode == Mode.EXPLORING && at.edgeId(next) == firstEdge;
    if (closer > FALLBACK_SHARE * further || allTheWayRound) {
      return closer == 0 ? null : fallBack(at, next);
    }
    return walk(at, next);
  }

  private void count(LocalView at) {
    double hereM = at.distanceM(at.site());
    if (hereM < minimumM) {
      closer++;
    } else {
      further++;
    }
    if (hereM < closestM) {
      closest = at.address();
      closestM = hereM;
    }
  }

  private Neighbour greedy(LocalView at) {
    double hereM = at.distanceM(at.site());
    if (radiusM < hereM) {
      radiusM = (float) (FIRST_RADIUS_FACTOR * hereM);
    }
    while (radiusM / RADIUS_STEP > Math.max(hereM, 1)) {
      radiusM = (float) (radiusM / RADIUS_STEP);
    }
    Neighbour nearer = at.greedy();
    if (nearer != null) {
      mode = Mode.GREEDY;
      return nearer;
    }
    minimumM = hereM;
    closestM = hereM;
    rightHand = true;
    return explore(at, at.nextEdge(at.target(), true));
  }

  private Neighbour explore(LocalView at, Neighbour firstHop) {
    mode = Mode.EXPLORING;
    firstEdge = at.edgeId(firstHop);
    closer = 0;
    further = 0;
    return walk(at, firstHop);
  }

  private Neighbour walk(LocalView at, Neighbour next) {
    if (at.distanceM(next.site()) <= radiusM) {
      return next;
    }
    if (mode == Mode.EXPLORING) {
      mode = Mode.TURNED_BACK;
      return walk(at, reverse(at, next));
    }
    if (closer > 0) {
      return fallBack(at, next);
    }
    radiusM = (float) Math.max(radiusM * RADIUS_STEP, 1);
    return explore(at, next);
  }

  /** Retraces the face, instead of taking its next edge, as far as the closest node. */
  private Neighbour fallBack(LocalView at, Neighbour next) {
    if (at.address() == closest) {
      return greedy(at);
    }
    mode = Mode.FALLING_BACK;
    return reverse(at, next);
  }

  private Neighbour reverse(LocalView at, Neighbour next) {
    rightHand = !rightHand;
    return at.nextEdge(next.site(), rightHand);
  }
}
