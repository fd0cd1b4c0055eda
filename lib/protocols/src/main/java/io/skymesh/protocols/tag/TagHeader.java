package io.skymesh.protocols.tag;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.wire.PointField;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * TAG's shim header, big-endian. The payload follows the header. On a detour, a header for the
 * via-point comes before the packet's own header.
 *
 * <pre>
 *  0 version (1)       1 mode (1)          2 hops left (2)
 *  4 source (2)        6 destination (2)   8 destination's position (15)
 * 23 face start node (2)                  25 the face's first hop (2)
 * 27 distance to beat, metres (float64)   35 bounding radius, metres (float32)
 * 39 time of the snapshot, ns (8)         47 epoch of the destination's position (4)
 * 51 restarts (1)     52 flags (2): 1 left-hand rule, 2 via-point
 * </pre>
 *
 * <p>The distance keeps all 64 bits. If it were rounded, a node could seem closer than itself, and
 * packets would loop.
 */
final class TagHeader {
  static final int BYTES = 54;

  /**
   * A restart needs a change of links or a lost report, so a packet with more than this is in a
   * loop.
   */
  private static final int MAX_RESTARTS = 16;

  private static final byte VERSION = 2;
  private static final int LEFT_HAND = 1;
  private static final int VIA = 2;
  private static final List<Mode> MODES = List.of(Mode.values());

  enum Mode {
    GREEDY,
    FACE_FORWARD,
    FACE_REVERSE,
    FACE_RETURN
  }

  final int source;
  final int destination;
  Vec3 target;
  Mode mode = Mode.GREEDY;
  int hopsLeft;
  int faceNode;
  int faceFirstHop;
  double bestM = Double.POSITIVE_INFINITY;
  float radiusM;
  long snapshotNs;
  int restarts;

  /** Whether the forward direction on this face follows the left-hand rule. */
  boolean leftHand;

  boolean via;

  /**
   * The epoch of the destination's position, as its start in milliseconds plus one, unsigned. It is
   * 0 while the position is the one that the source gave.
   */
  private int targetEpoch;

  TagHeader(int source, int destination, Vec3 target, int hopsLeft) {
    this.source = source;
    this.destination = destination;
    this.target = PointField.rounded(target);
    this.hopsLeft = hopsLeft;
  }

  /** Decodes the header at an offset, or returns null if there is no valid one. */
  static @Nullable TagHeader read(byte[] frame, int at) {
    if (frame.length < at + BYTES
        || frame[at] != VERSION
        || frame[at + 1] < 0
        || frame[at + 1] >= MODES.size()) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(frame, at + 2, BYTES - 2);
    int hopsLeft = in.getChar();
    TagHeader header = new TagHeader(in.getChar(), in.getChar(), PointField.get(in), hopsLeft);
    header.mode = MODES.get(frame[at + 1]);
    header.faceNode = in.getChar();
    header.faceFirstHop = in.getChar();
    header.bestM = in.getDouble();
    header.radiusM = in.getFloat();
    header.snapshotNs = in.getLong();
    header.targetEpoch = in.getInt();
    header.restarts = Byte.toUnsignedInt(in.get());
    int flags = in.getChar();
    header.leftHand = (flags & LEFT_HAND) != 0;
    header.via = (flags & VIA) != 0;
    return PointField.isValid(header.target) && header.bestM >= 0 && header.radiusM >= 0
        ? header
        : null;
  }

  void write(ByteBuffer out) {
    out.put(VERSION).put((byte) mode.ordinal()).putShort((short) hopsLeft);
    out.putShort((short) source).putShort((short) destination);
    PointField.put(out, target);
    out.putShort((short) faceNode).putShort((short) faceFirstHop);
    out.putDouble(bestM).putFloat(radiusM).putLong(snapshotNs).putInt(targetEpoch);
    out.put((byte) restarts).putShort((short) ((leftHand ? LEFT_HAND : 0) | (via ? VIA : 0)));
  }

  double distanceM(Vec3 point) {
    return Sphere.chordM(point, target);
  }

  boolean targetPredates(long epochNs) {
    return Integer.compareUnsigned(targetEpoch, epochField(epochNs)) < 0;
  }

  /** Takes a newer position of the destination. Progress towards the old one no longer counts. */
  void retarget(Vec3 site, long epochNs) {
    target = PointField.rounded(site);
    targetEpoch = epochField(epochNs);
    resetProgress();
  }

  /**
   * Returns the packet to greedy mode. The result is false if the packet has restarted too often.
   */
  boolean restart() {
    resetProgress();
    return ++restarts <= MAX_RESTARTS;
  }

  void resetProgress() {
    mode = Mode.GREEDY;
    bestM = Double.POSITIVE_INFINITY;
  }

  private static int epochField(long epochNs) {
    return (int) (epochNs / Nanos.MILLISECOND + 1);
  }

  static String modeOf(byte[] header) {
    TagHeader first = read(header, 0);
    return first == null
        ? ""
        : first.via ? "detour" : first.mode == Mode.GREEDY ? "greedy" : "face";
  }
}
