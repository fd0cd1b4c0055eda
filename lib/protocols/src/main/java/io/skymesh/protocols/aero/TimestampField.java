package io.skymesh.protocols.aero;

import io.skymesh.core.time.Nanos;
import java.nio.ByteBuffer;

/**
 * A header field that holds scenario time, as milliseconds in 4 bytes. All nodes have the same
 * clock, as satellite navigation would give them.
 */
final class TimestampField {
  private TimestampField() {}

  static long get(ByteBuffer in) {
    return Integer.toUnsignedLong(in.getInt()) * Nanos.MILLISECOND;
  }

  static void put(ByteBuffer out, long timeNs) {
    out.putInt((int) (Math.max(timeNs, 0) / Nanos.MILLISECOND));
  }
}
