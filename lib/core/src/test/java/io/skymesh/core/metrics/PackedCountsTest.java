package io.skymesh.core.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PackedCountsTest {
  @Test
  void anyKeysAndCountsComeBackInTheirOrder() {
    Random random = new Random(1);
    long[] pairs =
        LongStream.generate(() -> random.nextLong() >> random.nextInt(64)).limit(4_000).toArray();

    assertThat(PackedCounts.of(pairs).pairs()).isEqualTo(pairs);
  }
}
