package io.skymesh.protocols.tag;

import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.wire.PointField;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * TAG's shim header, big-endian, followed by the payload.
 *
 * <pre>
 *  0 version (1)       1 mode (1)          2 hops left (2)
 *  4 source (2)        6 destination (2)   8 destination's position (15)
 * 23 face start node (2)                  25 the face's first hop (2)
 * 27 position of the local minimum (15)
 * 42 distance to beat, metres (float64)   50 bounding radius, metres (float32)
 * </pre>
 *
 * <p>The distance has all 64 bits: compared at a coarser step, a node can seem closer than itself,
 * and packets loop.
 */
final class TagHeader {
  static final int BYTES = 54;

  private static final byte VERSION = 1;
  private static final List<Mode> MODES = List.of(Mode.values());

  /** A face is walked by the right-hand rule, except in {@code FACE_REVERSE}. */
  enum Mode {
    GREEDY,
    FACE_FORWARD,
    FACE_REVERSE,
    FACE_RETURN
  }

  final int source;
  final int destination;
  final Vec3 target;
  Mode mode = Mode.GREEDY;
  int hopsLeft;
  int faceNode;
  int faceFirstHop;
  Vec3 minimum;
  double bestM;
  float radiusM;

  TagHeader(int source, int destination, Vec3 target, int hopsLeft) {
    this.source = source;
    this.destination = destination;
    this.target = PointField.rounded(target);
    this.minimum = this.target;
    this.hopsLeft = hopsLeft;
  }

  /** Null unless the frame starts with a valid header. */
  static @Nullable TagHeader read(byte[] frame) {
    if (frame.length < BYTES || frame[0] != VERSION || frame[1] < 0 || frame[1] >= MODES.size()) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(frame, 2, BYTES - 2);
    int hopsLeft = in.getChar();
    TagHeader header = new TagHeader(in.getChar(), in.getChar(), PointField.get(in), hopsLeft);
    header.mode = MODES.get(frame[1]);
    header.faceNode = in.getChar();
    header.faceFirstHop = in.getChar();
    header.minimum = PointField.get(in);
    header.bestM = in.getDouble();
    header.radiusM = in.getFloat();
    boolean valid =
        PointField.isValid(header.target)
            && PointField.isValid(header.minimum)
            && header.bestM >= 0
            && header.radiusM >= 0;
    return valid ? header : null;
  }

  /** A new frame: this header, and then the given bytes from an offset on. */
  byte[] frame(byte[] payload, int offset) {
    ByteBuffer out = ByteBuffer.allocate(BYTES + payload.length - offset);
    out.put(VERSION).put((byte) mode.ordinal()).putShort((short) hopsLeft);
    out.putShort((short) source).putShort((short) destination);
    PointField.put(out, target);
    out.putShort((short) faceNode).putShort((short) faceFirstHop);
    PointField.put(out, minimum);
    out.putDouble(bestM).putFloat(radiusM);
    return out.put(payload, offset, payload.length - offset).array();
  }
}
