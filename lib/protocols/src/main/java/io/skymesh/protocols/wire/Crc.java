package io.skymesh.protocols.wire;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** The CRC-32 of Ethernet, big-endian, after the bytes that it covers. */
public final class Crc {
  public static final int BYTES = 4;

  private Crc() {}

  /** Appends that of all that has been written to a buffer. */
  public static ByteBuffer append(ByteBuffer out) {
    CRC32 crc = new CRC32();
    crc.update(out.duplicate().flip());
    return out.putInt((int) crc.getValue());
  }

  /** Whether a frame begins with so many bytes that end in the CRC of the others. */
  public static boolean holds(byte[] frame, int length) {
    return length > BYTES
        && length <= frame.length
        && ByteBuffer.wrap(frame).getInt(length - BYTES) == of(frame, length - BYTES);
  }

  /** That of the first bytes of an array. */
  public static int of(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
