package io.skymesh.core.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EventQueueTest {
  private record Added(long timeNs, int number) {}

  /** Bursts of near tasks overfill the part of the queue that keeps them apart. */
  @Test
  void nearAndFarTasksRunInOrderOfTimeAndThenOfAdding() {
    Random random = new Random(19);
    EventQueue queue = new EventQueue();
    List<Added> waiting = new ArrayList<>();
    List<Added> ran = new ArrayList<>();
    long nowNs = 0;
    int count = 0;
    for (int round = 0; round < 600; round++) {
      for (int i = random.nextInt(20) == 0 ? 150 : random.nextInt(3); i > 0; i--) {
        int milliseconds = random.nextInt(random.nextBoolean() ? 4 : 40);
        Added task = new Added(nowNs + milliseconds * Nanos.MILLISECOND, count++);
        waiting.add(task);
        queue.at(task.timeNs(), _ -> ran.add(task));
      }
      waiting.sort(Comparator.comparingLong(Added::timeNs).thenComparingInt(Added::number));
      assertThat(queue.pending()).hasSize(queue.size()).hasSameSizeAs(waiting);
      assertThat(List.of(queue.nextDeadlineNs(), queue.secondDeadlineNs()))
          .containsExactly(timeAt(waiting, 0), timeAt(waiting, 1));
      nowNs += random.nextInt(2) * Nanos.MILLISECOND;
      long untilNs = nowNs;
      queue.advance(untilNs);
      assertThat(ran).isEqualTo(waiting.stream().filter(task -> task.timeNs() <= untilNs).toList());
      waiting.removeAll(ran);
      ran.clear();
    }
  }

  private static long timeAt(List<Added> tasks, int place) {
    return place < tasks.size() ? tasks.get(place).timeNs() : Nanos.NEVER;
  }
}
