package io.skymesh.protocols.aero;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The CRC-16 of X.25's polynomial at the end of a header. It repairs one flipped bit, and detects
 * two.
 */
final class HeaderCheck {
  private static final int POLYNOMIAL = 0x1021;
  private static final int[] TABLE = IntStream.range(0, 256).map(HeaderCheck::tableEntry).toArray();

  private HeaderCheck() {}

  static int of(byte[] bytes, int length) {
    int crc = 0xffff;
    for (int i = 0; i < length; i++) {
      crc = ((crc << 8) & 0xffff) ^ TABLE[(crc >> 8) ^ (bytes[i] & 0xff)];
    }
    return crc;
  }

  /**
   * Returns the frame itself if its header is intact, a repaired copy if one bit was flipped, and
   * otherwise null.
   */
  static byte @Nullable [] repair(byte[] frame, int length) {
    if (frame.length < length) {
      return null;
    }
    int syndrome = of(frame, length - 2) ^ ByteBuffer.wrap(frame).getChar(length - 2);
    if (syndrome == 0) {
      return frame;
    }
    // A flipped bit that is n bits from the end leaves x to the power n as the remainder.
    for (int fromEnd = 0, remainder = 1;
        fromEnd < 8 * length;
        fromEnd++, remainder = timesX(remainder)) {
      if (remainder == syndrome) {
        byte[] repaired = frame.clone();
        repaired[length - 1 - fromEnd / 8] ^= (byte) (1 << (fromEnd % 8));
        return repaired;
      }
    }
    return null;
  }

  private static int tableEntry(int value) {
    int remainder = value << 8;
    for (int bit = 0; bit < 8; bit++) {
      remainder = timesX(remainder);
    }
    return remainder;
  }

  private static int timesX(int value) {
    return ((value << 1) & 0xffff) ^ (value < 0x8000 ? 0 : POLYNOMIAL);
  }
}
