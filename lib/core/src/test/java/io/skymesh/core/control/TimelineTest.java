package io.skymesh.core.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.time.Nanos;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimelineTest {
  private static final long LONGEST_NS = 720 * 60 * Nanos.MINUTE;

  @Test
  void theIntervalsDoubleEachTimeThatTheRunDoes() {
    Timeline timeline = Timeline.growing(10, 4, 160);

    assertThat(IntStream.rangeClosed(0, timeline.intervals()).mapToLong(timeline::startNs))
        .containsExactly(0L, 10L, 20L, 30L, 40L, 60L, 80L, 120L, 160L);
    assertThat(IntStream.of(-1, 39, 40, 79, 80, 159, 999).map(timeline::interval))
        .containsExactly(0, 3, 4, 5, 6, 7, 7);
    assertThat(timeline.upTo(40)).isEqualTo(new Timeline(10, 4, 0));
    assertThat(timeline.upTo(41)).isEqualTo(new Timeline(20, 3, 0));
  }

  @Test
  void joinedCountsAreThoseOfARunWhoseEndWasKnown() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      int maxIntervals = 2 + random.nextInt(119);
      Timeline growing =
          trial % 2 == 0
              ? Timeline.growing(Nanos.SECOND, maxIntervals, LONGEST_NS)
              : Timeline.growing(Nanos.SECOND, 120, LONGEST_NS).coarsened(maxIntervals);
      long untilNs = 1 + random.nextLong(LONGEST_NS >> random.nextInt(24));
      long stepNs = growing.upTo(untilNs).intervalNs();
      long[] counts = new long[growing.intervals()];
      long[] expected = new long[(int) Math.ceilDiv(untilNs, stepNs)];
      random
          .longs(200, 0, untilNs)
          .forEach(
              timeNs -> {
                counts[growing.interval(timeNs)]++;
                expected[(int) (timeNs / stepNs)]++;
              });

      assertThat(growing.joined(counts, untilNs))
          .hasSizeLessThanOrEqualTo(maxIntervals)
          .isEqualTo(expected);
    }
  }
}
