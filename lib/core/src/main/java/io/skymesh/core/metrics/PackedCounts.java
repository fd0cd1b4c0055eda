package io.skymesh.core.metrics;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A list of keys with counts, to which one can only append. An entry takes a few bytes if its key
 * is near the one before it: the difference and the count are written 7 bits to a byte.
 */
public final class PackedCounts {
  private byte[] bytes = {};
  private int length;
  private int size;
  private long lastKey;

  /** Packs a flat array of keys and counts. */
  public static PackedCounts of(long[] pairs) {
    PackedCounts packed = new PackedCounts();
    for (int i = 0; i < pairs.length; i += 2) {
      packed.add(pairs[i], pairs[i + 1]);
    }
    return packed;
  }

  public void add(long key, long count) {
    long step = key - lastKey;
    put(step << 1 ^ step >> 63);
    put(count);
    lastKey = key;
    size++;
  }

  public int size() {
    return size;
  }

  /** The entries in the order in which they were added, as a flat array of keys and counts. */
  public long[] pairs() {
    return pairsOf(toBytes());
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, length);
  }

  /** The same as {@link #pairs}, from the result of {@link #toBytes}. */
  public static long[] pairsOf(byte[] bytes) {
    long[] pairs =
        new long[(int) IntStream.range(0, bytes.length).filter(i -> bytes[i] >= 0).count()];
    int filled = 0;
    int shift = 0;
    for (int i = 0; i < bytes.length; i++) {
      pairs[filled] |= (bytes[i] & 0x7fL) << shift;
      shift = bytes[i] < 0 ? shift + 7 : 0;
      filled += shift == 0 ? 1 : 0;
    }
    long key = 0;
    for (int i = 0; i < pairs.length; i += 2) {
      key += pairs[i] >>> 1 ^ -(pairs[i] & 1);
      pairs[i] = key;
    }
    return pairs;
  }

  private void put(long value) {
    long rest = value;
    do {
      if (length == bytes.length) {
        bytes = Arrays.copyOf(bytes, length + length / 4 + 8);
      }
      bytes[length++] = (byte) (rest >>> 7 == 0 ? rest : rest | 0x80);
      rest >>>= 7;
    } while (rest != 0);
  }
}
