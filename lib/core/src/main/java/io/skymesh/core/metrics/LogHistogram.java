package io.skymesh.core.metrics;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A histogram whose buckets grow with the value. Each of thousands of nodes and flows has one, so
 * at first it lists only the buckets that are in use. Once that list is long, it keeps a small
 * counter for every bucket of each doubling that occurs, and so stops growing.
 */
public final class LogHistogram {
  private static final int MAX_LISTED = 64;
  private static final long[] NONE = {};

  /** A histogram with more bits has too many buckets to keep a counter for each. */
  private static final int MAX_BITS_FOR_COUNTERS = 12;

  private final int bits;
  private long[] keys = NONE;
  private long[] counts = NONE;
  private int size;

  /**
   * By the bits that a value loses, and then by its leading ones. A full counter moves to the list.
   */
  private char @Nullable [][] counters;

  /** While this is set, it has all the buckets. */
  private @Nullable PackedCounts packed;

  /** Makes a histogram in which values with this many equal leading bits share a bucket. */
  public LogHistogram(int bits) {
    this.bits = bits;
  }

  public void add(long value) {
    add(value, 1);
  }

  /** Makes the histogram small until the next value is added. */
  public void pack() {
    packed = PackedCounts.of(pairs(1));
    keys = NONE;
    counts = NONE;
    size = 0;
    counters = null;
  }

  public void add(long value, long count) {
    if (packed != null) {
      long[] pairs = packed.pairs();
      packed = null;
      addPairs(pairs);
    }
    int shift = Math.max(Long.SIZE - Long.numberOfLeadingZeros(Math.max(value, 0)) - bits, 0);
    long leading = Math.max(value, 0) >> shift;
    if (size < MAX_LISTED || bits > MAX_BITS_FOR_COUNTERS) {
      list(middle(leading, shift), count);
      return;
    }
    char[] ofDoubling = countersOf(shift);
    int index = (int) leading - lowestLeading(shift);
    long sum = ofDoubling[index] + count;
    ofDoubling[index] = sum > Character.MAX_VALUE ? 0 : (char) sum;
    if (sum > Character.MAX_VALUE) {
      list(middle(leading, shift), sum);
    }
  }

  /** The buckets as a flat array of pairs: the middle value times a factor, and then the count. */
  public long[] pairs(long factor) {
    if (packed != null) {
      long[] all = packed.pairs();
      Arrays.setAll(all, i -> i % 2 == 0 ? all[i] * factor : all[i]);
      return all;
    }
    LongStream.Builder pairs = LongStream.builder();
    int listed = 0;
    for (int shift = 0; counters != null && shift < counters.length; shift++) {
      char[] ofDoubling = counters[shift];
      for (int i = 0; i < ofDoubling.length; i++) {
        if (ofDoubling[i] > 0) {
          long middle = middle(lowestLeading(shift) + (long) i, shift);
          for (; listed < size && keys[listed] < middle; listed++) {
            pairs.add(keys[listed] * factor).add(counts[listed]);
          }
          boolean inBoth = listed < size && keys[listed] == middle;
          pairs.add(middle * factor).add(ofDoubling[i] + (inBoth ? counts[listed++] : 0));
        }
      }
    }
    for (; listed < size; listed++) {
      pairs.add(keys[listed] * factor).add(counts[listed]);
    }
    return pairs.build().toArray();
  }

  /** Adds the values of a histogram with the same buckets. */
  public void addAll(LogHistogram other) {
    addPairs(other.pairs(1));
  }

  private void addPairs(long[] pairs) {
    for (int i = 0; i < pairs.length; i += 2) {
      add(pairs[i], pairs[i + 1]);
    }
  }

  /**
   * The middle of the first bucket that this many in a hundred values do not exceed; 0 if there is
   * none.
   */
  public long percentile(int percent) {
    long[] pairs = pairs(1);
    long total = 0;
    for (int i = 0; i < pairs.length; i += 2) {
      total += pairs[i + 1];
    }
    long toCome = Math.max(Math.ceilDiv(percent * total, 100), 1);
    for (int i = 0; i < pairs.length; i += 2) {
      toCome -= pairs[i + 1];
      if (toCome <= 0) {
        return pairs[i];
      }
    }
    return 0;
  }

  private static long middle(long leading, int shift) {
    return (leading << shift) + (1L << shift) / 2;
  }

  private int lowestLeading(int shift) {
    return shift == 0 ? 0 : 1 << (bits - 1);
  }

  private char[] countersOf(int shift) {
    if (counters == null) {
      counters = new char[Long.SIZE - bits][];
      Arrays.fill(counters, new char[0]);
    }
    if (counters[shift].length == 0) {
      counters[shift] = new char[(1 << bits) - lowestLeading(shift)];
    }
    return counters[shift];
  }

  private void list(long middle, long count) {
    int index = Arrays.binarySearch(keys, 0, size, middle);
    if (index < 0) {
      index = -index - 1;
      if (size == keys.length) {
        keys = Arrays.copyOf(keys, 2 * size + 4);
        counts = Arrays.copyOf(counts, keys.length);
      }
      System.arraycopy(keys, index, keys, index + 1, size - index);
      System.arraycopy(counts, index, counts, index + 1, size++ - index);
      keys[index] = middle;
      counts[index] = 0;
    }
    counts[index] += count;
  }
}
