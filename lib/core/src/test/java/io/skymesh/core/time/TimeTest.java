package io.skymesh.core.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimeTest {
  @Test
  void agendaRunsTasksAtTheirTimeAndSimultaneousOnesInOrder() {
    EventQueue eventQueue = new EventQueue();
    List<String> ran = new ArrayList<>();
    List.of("b", "c", "d").forEach(name -> eventQueue.at(10, time -> ran.add(name + time)));
    eventQueue.at(5, time -> ran.add("a" + time));
    eventQueue.advance(9);
    assertThat(ran).containsExactly("a5");
    eventQueue.limit(10);
    eventQueue.advance(99);
    assertThat(ran).containsExactly("a5");
    eventQueue.limit(11);
    eventQueue.advance(99);
    assertThat(ran).containsExactly("a5", "b10", "c10", "d10");
  }

  @Test
  void aSharedClockKeepsAnOffsetOfExactlyZero() {
    ClockOffset offset = new ClockOffset();
    offset.add(1_000, 1_010, 9_000);
    offset.add(20_000, 28_000, 28_001);
    assertThat(offset.offsetNs()).isZero();
  }

  @Test
  void anotherHostsDriftingClockIsFollowedToWithinTheRoundTrip() {
    Random random = new Random(6);
    ClockOffset offset = new ClockOffset();
    for (long second = 0; second < 1_000; second++) {
      long trueNs = -86_400 * Nanos.SECOND + second * 20_000;
      long sentNs = second * Nanos.SECOND;
      long thereNs = sentNs + random.nextLong(50_000, 300_000);
      long backNs = thereNs + random.nextLong(50_000, 300_000);
      offset.add(sentNs, thereNs + trueNs, backNs);
      assertThat(offset.offsetNs()).isCloseTo(trueNs, within(backNs - sentNs));
    }
  }

  @Test
  void aMinTreeKnowsTheEarliestOfItsTimes() {
    Random random = new Random(7);
    MinTree tree = new MinTree();
    List<Long> times = new ArrayList<>(Collections.nCopies(70, Nanos.NEVER));
    for (int step = 0; step < 5_000; step++) {
      int index = random.nextInt(Math.min(1 + step / 20, times.size()));
      times.set(index, random.nextInt(4) == 0 ? Nanos.NEVER : random.nextLong(-50, 50));
      tree.set(index, times.get(index));

      assertThat(tree.min()).isEqualTo(Collections.min(times));
      assertThat(tree.indexOfMin()).isEqualTo(times.indexOf(tree.min()));
    }
  }
}
