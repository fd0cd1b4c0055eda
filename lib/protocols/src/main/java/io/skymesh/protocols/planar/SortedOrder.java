package io.skymesh.protocols.planar;

import java.util.Arrays;

/** Sorts indexes by their keys, without boxing. */
final class SortedOrder {
  private SortedOrder() {}

  /** Compares the items at two indexes. */
  @FunctionalInterface
  interface Order {
    int compare(int a, int b);
  }

  /**
   * The first indexes of some keys, from the least key to the greatest.
   *
   * @param order must agree with the keys, and decides between those that are nearly equal
   */
  static int[] of(double[] keys, int count, Order order) {
    // Each index replaces the last bits of its key, so that plain numbers can be sorted.
    long indexMask = Long.highestOneBit(2L * count + 1) - 1;
    long[] packed = new long[count];
    for (int i = 0; i < count; i++) {
      long bits = Double.doubleToRawLongBits(keys[i] + 0.0);
      packed[i] = ((bits ^ (bits >> 63 >>> 1)) & ~indexMask) | i;
    }
    Arrays.sort(packed);
    int[] sorted = new int[count];
    int tiedFrom = 0;
    for (int i = 0; i < count; i++) {
      tiedFrom = (packed[i] | indexMask) == (packed[tiedFrom] | indexMask) ? tiedFrom : i;
      int index = (int) (packed[i] & indexMask);
      int place = i;
      for (; place > tiedFrom && order.compare(sorted[place - 1], index) > 0; place--) {
        sorted[place] = sorted[place - 1];
      }
      sorted[place] = index;
    }
    return sorted;
  }
}
