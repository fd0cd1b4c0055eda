package io.skymesh.node.model.group;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DuplicateDetectorTest {
  private final DuplicateDetector detector = new DuplicateDetector();

  /** The numbers go round the window many times, and pass the points at which an int wraps. */
  @ParameterizedTest
  @ValueSource(ints = {0, -10_000, Integer.MAX_VALUE - 10_000})
  void itAgreesWithASetThatForgetsNothingWhilePacketsAreLostRepeatedAndReordered(int first) {
    Random random = new Random(first);
    Set<List<Integer>> seen = new HashSet<>();
    int[] newest = {first, first, first};
    int duplicates = 0;
    for (int i = 0; i < 100_000; i++) {
      int source = random.nextInt(newest.length);
      newest[source] += random.nextInt(2_000) == 0 ? random.nextInt(10_000) : random.nextInt(3);
      int number = newest[source] - random.nextInt(random.nextBoolean() ? 4 : 4_096);
      boolean isNew = seen.add(List.of(source, number));
      assertThat(detector.add(source, number)).as("packet %d", i).isEqualTo(isNew);
      duplicates += isNew ? 0 : 1;
    }
    assertThat(duplicates).isBetween(10_000, 90_000);
  }

  @Test
  void aPacketThatAWholeWindowHasOvertakenCountsAsADuplicate() {
    detector.add(1, 5_000);
    assertThat(detector.add(1, 5_000 - 4_095)).isTrue();
    assertThat(detector.add(1, 5_000 - 4_096)).isFalse();
    assertThat(detector.add(1, 5_000 - 4_097)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {-2_000_000, 2_000_000, Integer.MIN_VALUE})
  void aSourceThatRestartsWithOtherNumbersIsHeardAtOnce(int jump) {
    detector.add(1, 7);
    assertThat(detector.add(1, 7 + jump)).isTrue();
    assertThat(detector.add(1, 8 + jump)).isTrue();
    assertThat(detector.add(1, 7 + jump)).isFalse();
  }
}
