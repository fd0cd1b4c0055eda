package io.skymesh.protocols.kimono;

import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.geographic.GfgState;
import io.skymesh.protocols.wire.Crc;
import io.skymesh.protocols.wire.PointField;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The header of a data packet, big-endian. The CRC covers the header alone.
 *
 * <pre>
 *  0 magic "KN" (2)    2 version (1)    3 type (1): 1    4 class (1): 1 communication, 2 standard
 *  5 hops left (2)     7 destination (2)    9 its point (15)    24 the sender's point (15)
 * 39 forwarding state (36)    75 payload's length (2)    77 CRC-32 (4)
 * </pre>
 */
record DataHeader(
    boolean urgent, int hopsLeft, int destination, Vec3 target, Vec3 sender, GfgState forwarding) {
  static final int BYTES = 81;
  static final int FORWARDING_STATE_AT = 39;

  private static final int PREFIX = 0x4b4e_0101;

  /** Decodes a frame's header, or returns null if the header is not valid. */
  static @Nullable DataHeader read(byte[] frame) {
    ByteBuffer in = ByteBuffer.wrap(frame);
    if (!Crc.isValid(frame, BYTES) || in.getInt() != PREFIX) {
      return null;
    }
    DataHeader header =
        new DataHeader(
            in.get() == 1,
            in.getChar(),
            in.getChar(),
            PointField.get(in),
            PointField.get(in),
            new GfgState());
    return header.forwarding.read(in)
            && in.getChar() == frame.length - BYTES
            && PointField.isValid(header.target)
            && PointField.isValid(header.sender)
        ? header
        : null;
  }

  /** The same header in greedy mode, with the hops given back that the packet did not make. */
  DataHeader inGreedyMode(int unspentHops) {
    return new DataHeader(
        urgent, hopsLeft + unspentHops, destination, target, sender, new GfgState());
  }

  /** The frame for the next hop. */
  byte[] frame(Vec3 here, byte[] payload) {
    ByteBuffer out =
        ByteBuffer.allocate(BYTES + payload.length).putInt(PREFIX).put((byte) (urgent ? 1 : 2));
    out.putShort((short) (hopsLeft - 1)).putShort((short) destination);
    PointField.put(out, target);
    PointField.put(out, here);
    forwarding.write(out);
    return Crc.append(out.putShort((short) payload.length)).put(payload).array();
  }
}
