package io.skymesh.channel.model.lateness;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.time.Nanos;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IdleIntervalsTest {
  /** The reference has one bit for each idle nanosecond. */
  @Test
  void takesTheEarliestIdlePeriodAndNeverTheSameTimeTwice() {
    Random random = new Random(6);
    IdleIntervals intervals = new IdleIntervals();
    BitSet idle = new BitSet();
    int nowNs = 0;
    int taken = 0;
    for (int step = 0; step < 5_000; step++) {
      int fromNs = nowNs + 1 + random.nextInt(5);
      nowNs = fromNs + 1 + random.nextInt(20);
      intervals.add(fromNs, nowNs);
      idle.set(fromNs, nowNs);
      int notBeforeNs = Math.max(nowNs - random.nextInt(100), 0);
      int lengthNs = 1 + random.nextInt(15);
      int startNs = idle.nextSetBit(notBeforeNs);
      while (startNs >= 0 && idle.nextClearBit(startNs) < startNs + lengthNs) {
        startNs = idle.nextSetBit(idle.nextClearBit(startNs));
      }
      assertThat(intervals.take(notBeforeNs, lengthNs))
          .isEqualTo(startNs < 0 ? Nanos.NEVER : startNs);
      if (startNs >= 0) {
        idle.clear(startNs, startNs + lengthNs);
        taken++;
      }
      assertThat(intervals.anyAfter(nowNs - 3))
          .isEqualTo(idle.nextSetBit(Math.max(nowNs - 3, 0)) >= 0);
    }
    assertThat(taken).isBetween(2_000, 4_900);
  }

  @Test
  void forgetsWhatIsOverASecondOld() {
    IdleIntervals intervals = new IdleIntervals();
    for (long tenth = 0; tenth < 100; tenth++) {
      intervals.add(tenth * Nanos.SECOND / 10, tenth * Nanos.SECOND / 10 + 10);
    }
    assertThat(intervals.take(0, 10)).isEqualTo(8_900 * Nanos.MILLISECOND);
  }
}
