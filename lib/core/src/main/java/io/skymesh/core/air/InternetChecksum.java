package io.skymesh.core.air;

/** The checksum of RFC 1071. */
public final class InternetChecksum {
  private InternetChecksum() {}

  /**
   * Computes the checksum. The result is 0 for bytes that already contain their correct checksum.
   */
  public static short of(byte[] bytes, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i += 2) {
      sum += (bytes[i] & 0xff) << 8 | (i + 1 < to ? bytes[i + 1] & 0xff : 0);
      sum = (sum & 0xffff) + (sum >>> 16);
    }
    return (short) ~sum;
  }
}
