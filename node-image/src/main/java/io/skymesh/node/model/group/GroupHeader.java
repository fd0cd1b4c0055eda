package io.skymesh.node.model.group;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * What a flooded packet has in front of it. The IP packet itself is never changed.
 *
 * <pre>
 * source's address (2) | number (4) | hops left (1) | CRC-32 (4), only if checked | IP packet
 * </pre>
 *
 * <p>The CRC covers the rest of the frame. It is there only if the radio delivers damaged frames.
 *
 * @param hopsLeft how many transmissions may still carry the packet, including this one
 */
record GroupHeader(int source, int number, int hopsLeft) {
  private static final int FIELD_BYTES = 7;

  static int bytes(boolean checked) {
    return FIELD_BYTES + (checked ? Integer.BYTES : 0);
  }

  /** Null if the frame is too short or damaged. */
  static @Nullable GroupHeader read(byte[] frame, boolean checked) {
    ByteBuffer in = ByteBuffer.wrap(frame);
    return frame.length <= bytes(checked) || (checked && in.getInt(FIELD_BYTES) != crc(frame))
        ? null
        : new GroupHeader(in.getChar(), in.getInt(), Byte.toUnsignedInt(in.get()));
  }

  byte[] frame(byte[] packet, boolean checked) {
    ByteBuffer out = ByteBuffer.allocate(bytes(checked) + packet.length);
    out.putShort((short) source).putInt(number).put((byte) hopsLeft).put(bytes(checked), packet);
    return (checked ? out.putInt(crc(out.array())) : out).array();
  }

  GroupHeader afterHop() {
    return new GroupHeader(source, number, hopsLeft - 1);
  }

  private static int crc(byte[] frame) {
    CRC32 crc = new CRC32();
    crc.update(frame, 0, FIELD_BYTES);
    crc.update(frame, bytes(true), frame.length - bytes(true));
    return (int) crc.getValue();
  }
}
