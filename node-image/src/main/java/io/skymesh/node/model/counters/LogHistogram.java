package io.skymesh.node.model.counters;

import java.util.Arrays;

/**
 * Counts values by their leading bits. It takes room and time for the values that occur alone, as
 * thousands of nodes each have several and report them all through a run.
 */
final class LogHistogram {
  private final int bits;
  private long[] keys = {};
  private long[] counts = {};
  private int size;

  /** Values that share so many leading bits are counted as one. */
  LogHistogram(int bits) {
    this.bits = bits;
  }

  void add(long value) {
    long unit = 1L << Math.max(Long.SIZE - Long.numberOfLeadingZeros(Math.max(value, 0)) - bits, 0);
    long middle = (Math.max(value, 0) & -unit) + unit / 2;
    int place = Arrays.binarySearch(keys, 0, size, middle);
    if (place < 0) {
      place = -place - 1;
      if (size == keys.length) {
        keys = Arrays.copyOf(keys, 2 * size + 4);
        counts = Arrays.copyOf(counts, keys.length);
      }
      System.arraycopy(keys, place, keys, place + 1, size - place);
      System.arraycopy(counts, place, counts, place + 1, size++ - place);
      keys[place] = middle;
      counts[place] = 0;
    }
    counts[place]++;
  }

  /** A value times a factor, its count, the next value... */
  long[] pairs(long factor) {
    long[] pairs = new long[2 * size];
    for (int i = 0; i < size; i++) {
      pairs[2 * i] = keys[i] * factor;
      pairs[2 * i + 1] = counts[i];
    }
    return pairs;
  }
}
