package io.skymesh.core.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogHistogramTest {
  private static long middle(long value, int bits) {
    long width = 1L << Math.max(BigInteger.valueOf(value).bitLength() - bits, 0);
    return value / width * width + width / 2;
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 7, 12, 13})
  void hasTheCountsOfAPlainMapHoweverItKeepsThem(int bits) {
    Random random = new Random(bits);
    Map<Long, Long> counts = new TreeMap<>();
    LogHistogram whole = new LogHistogram(bits);
    LogHistogram part = new LogHistogram(bits);
    for (int i = 0; i < 5_000; i++) {
      long value = random.nextLong(1L << random.nextInt(40));
      long count = random.nextBoolean() ? 1 : 1 + random.nextInt(100_000);
      counts.merge(middle(value, bits), count, Long::sum);
      (i % 3 == 0 ? part : whole).add(value, count);
    }
    whole.addAll(part);

    assertThat(whole.pairs(2))
        .isEqualTo(
            counts.entrySet().stream()
                .flatMapToLong(bucket -> LongStream.of(2 * bucket.getKey(), bucket.getValue()))
                .toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50, 95, 99, 100})
  void aPercentileIsInTheBucketOfTheSortedValueOfItsRank(int percent) {
    long[] values = new Random(2).longs(10_000, 0, 1_000_000).toArray();
    LogHistogram histogram = new LogHistogram(8);
    LongStream.of(values).forEach(value -> histogram.add(value, 1));
    Arrays.sort(values);

    assertThat(histogram.percentile(percent)).isEqualTo(middle(values[percent * 100 - 1], 8));
  }

  @Test
  void packingChangesNoBucket() {
    Random random = new Random(3);
    LogHistogram plain = new LogHistogram(11);
    LogHistogram packed = new LogHistogram(11);
    for (int i = 0; i < 2_000; i++) {
      long value = random.nextLong(1L << random.nextInt(40));
      long count = 1 + random.nextInt(100_000);
      plain.add(value, count);
      packed.add(value, count);
      if (i % 37 == 0) {
        packed.pack();
        assertThat(packed.pairs(3)).isEqualTo(plain.pairs(3));
      }
    }
  }
}
