package io.skymesh.core.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TimeMappingTest {
  @Test
  void timeStandsInAPauseAndRunsOnFromThere() {
    TimeMapping paused = new TimeMapping(1_000, 2, List.of()).paused(1_100, 0);
    assertThat(LongStream.of(900, 1_050, 1_100, 9_000).map(paused::timeNs))
        .containsExactly(-50L, 25L, 50L, 50L);
    assertThat(LongStream.of(50, 51).map(paused::clockNs)).containsExactly(1_100L, Nanos.NEVER);
    TimeMapping resumed = paused.resumed(2_000);
    assertThat(LongStream.of(1_050, 1_999, 2_010).map(resumed::timeNs))
        .containsExactly(25L, 50L, 55L);
    assertThat(resumed.paused(3_000, 2_500).pauses()).hasSize(1);
    assertThat(resumed.paused(3_000, 2_500).timeNs(5_000)).isEqualTo(550);
  }

  @Test
  void aDeadlineIsTheFirstMomentAtWhichItsTimeHasCome() {
    Random random = new Random(5);
    TimeMapping table = new TimeMapping(0, 2.5, List.of());
    for (long nowNs = 0; nowNs < 100_000; nowNs += random.nextInt(400)) {
      long beforeNs = table.timeNs(nowNs + 300);
      table =
          random.nextBoolean()
              ? table.paused(nowNs + 300, nowNs - 1_000)
              : table.resumed(nowNs + 300);
      assertThat(table.timeNs(nowNs + 300)).isEqualTo(beforeNs);
      long dueNs = table.timeNs(nowNs) + 1 + random.nextInt(200);
      long clockNs = table.clockNs(dueNs);
      assertThat(table.timeNs(clockNs == Nanos.NEVER ? nowNs + 9_999 : clockNs - 1))
          .isLessThan(dueNs);
      assertThat(clockNs == Nanos.NEVER || table.timeNs(clockNs) >= dueNs).isTrue();
    }
  }
}
