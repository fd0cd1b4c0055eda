package io.skymesh.example;

import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Packet;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The header that goes before the payload of each data frame. It is big-endian:
 *
 * <pre>
 *  0 destination (2)    2 hops left (2)    4 target: x, y and z (float64 each)
 * </pre>
 *
 * @param target where the source believed the destination to be, as a point on the unit sphere
 */
record Header(int destination, int hopsLeft, Vec3 target) {
  static final int BYTES = 28;

  /** Decodes a frame's header, or returns null if the frame is too short to have one. */
  static @Nullable Header read(Packet frame) {
    if (frame.bytes().length < BYTES) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(frame.bytes());
    return new Header(
        in.getChar(), in.getChar(), new Vec3(in.getDouble(), in.getDouble(), in.getDouble()));
  }

  static Packet payloadOf(Packet frame) {
    return frame.withBytes(Arrays.copyOfRange(frame.bytes(), BYTES, frame.bytes().length));
  }

  Header plusHops(int hops) {
    return new Header(destination, hopsLeft + hops, target);
  }

  Packet prependTo(Packet payload) {
    ByteBuffer out = ByteBuffer.allocate(BYTES + payload.bytes().length);
    out.putChar((char) destination).putChar((char) hopsLeft);
    out.putDouble(target.x()).putDouble(target.y()).putDouble(target.z());
    return payload.withBytes(out.put(payload.bytes()).array());
  }
}
