package io.skymesh.protocols.planar;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SortedOrderTest {
  @Test
  void agreesWithAStableSortOnKeysThatDifferInTheirLastBits() {
    Random random = new Random(3);
    for (int round = 0; round < 300; round++) {
      double[] keys =
          random
              .ints(random.nextInt(300), -3, 4)
              .mapToDouble(whole -> whole + (random.nextInt(2_000) - 1_000) * Math.ulp(whole * 1.0))
              .toArray();
      Comparator<Integer> byKey = Comparator.comparingDouble(index -> keys[index]);
      assertThat(SortedOrder.of(keys, keys.length, byKey::compare))
          .isEqualTo(
              IntStream.range(0, keys.length).boxed().sorted(byKey).mapToInt(i -> i).toArray());
    }
  }
}
