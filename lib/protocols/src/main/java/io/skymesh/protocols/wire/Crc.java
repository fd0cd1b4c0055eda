package io.skymesh.protocols.wire;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** Ethernet's CRC-32, as a big-endian field that follows the bytes that it covers. */
public final class Crc {
  public static final int BYTES = 4;

  private Crc() {}

  /** Appends the CRC of everything that has been written to a buffer. */
  public static ByteBuffer append(ByteBuffer out) {
    CRC32 crc = new CRC32();
    crc.update(out.duplicate().flip());
    return out.putInt((int) crc.getValue());
  }

  /** Whether the first {@code length} bytes of a frame end in the CRC of the bytes before it. */
  public static boolean isValid(byte[] frame, int length) {
    return length > BYTES
        && length <= frame.length
        && ByteBuffer.wrap(frame).getInt(length - BYTES) == of(frame, length - BYTES);
  }

  /** The CRC of the first {@code length} bytes of an array. */
  public static int of(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
