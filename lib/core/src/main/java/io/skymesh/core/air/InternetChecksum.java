package io.skymesh.core.air;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The checksum of RFC 1071. */
public final class InternetChecksum {
  /** A node's daemon has only Java's simple compiler, under which a ByteBuffer is far slower. */
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private InternetChecksum() {}

  /**
   * Computes the checksum. The result is 0 for bytes that already contain their correct checksum.
   */
  public static short of(byte[] bytes, int from, int to) {
    return of(0, bytes, from, to);
  }

  /** Computes the checksum of some bytes and of a pseudo-header, whose words have the given sum. */
  public static short of(long pseudoHeader, byte[] bytes, int from, int to) {
    // The sum is the same over words of any width, if its carries are folded in at the end.
    long sum = pseudoHeader;

    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      long two = (long) LONGS.get(bytes, at);
      sum += (two >>> Integer.SIZE) + (two & 0xffffffffL);
    }
    for (; at < to; at += 2) {
      sum += (bytes[at] & 0xff) << 8 | (at + 1 < to ? bytes[at + 1] & 0xff : 0);
    }
    while (sum > 0xffff) {
      sum = (sum & 0xffff) + (sum >>> 16);
    }
    return (short) ~sum;
  }
}
