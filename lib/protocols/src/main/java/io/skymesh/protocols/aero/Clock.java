package io.skymesh.protocols.aero;

import io.skymesh.core.time.Nanos;
import java.nio.ByteBuffer;

/**
 * Scenario time in a header: milliseconds, in 4 bytes. The nodes share it, as they would by
 * satellite.
 */
final class Clock {
  private Clock() {}

  static long get(ByteBuffer in) {
    return Integer.toUnsignedLong(in.getInt()) * Nanos.MILLISECOND;
  }

  static void put(ByteBuffer out, long timeNs) {
    out.putInt((int) (Math.max(timeNs, 0) / Nanos.MILLISECOND));
  }
}
