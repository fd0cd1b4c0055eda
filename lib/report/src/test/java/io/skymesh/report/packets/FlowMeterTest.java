package io.skymesh.report.packets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.time.Nanos;
import io.skymesh.scenario.TimeSpan;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FlowMeterTest {
  private static final long MS = Nanos.MILLISECOND;
  private static final List<TimeSpan> SPANS =
      List.of(new TimeSpan(0, Nanos.MINUTE), new TimeSpan(300 * MS, Nanos.MINUTE));

  private static Trace packet(int count) {
    return new Trace(0, count * 100 * MS, 128, 0, 0);
  }

  private static List<FlowStats> results(FlowMeter meter, Losses losses) {
    return meter.results(losses, List.of(), new TimelineMeter(Timeline.of(Nanos.MINUTE)));
  }

  @Test
  void theSumsAreTheSameInWhateverOrderTheRolesReport() {
    Random random = new Random(6);
    for (int round = 0; round < 200; round++) {
      FlowMeter meter = new FlowMeter(SPANS, 0, new TimelineMeter(Timeline.of(Nanos.MINUTE)));
      Deque<Runnable> source = new ArrayDeque<>();
      Deque<Runnable> channel = new ArrayDeque<>();
      Deque<Runnable> destination = new ArrayDeque<>();
      for (int count = 0; count < 5; count++) {
        long sentNs = packet(count).sentNs();
        source.add(() -> meter.onSent(sentNs));
        channel.add(() -> meter.onPath(sentNs, sentNs != 100 * MS));
      }
      destination.add(() -> meter.onEnded(packet(1), 150 * MS, null));
      destination.add(() -> meter.onEnded(packet(0), 160 * MS, null));
      channel.add(() -> meter.onEnded(packet(2), 202 * MS, DropReason.BIT_ERROR));
      destination.add(() -> meter.onHeld(packet(4).sentNs()));
      List<Deque<Runnable>> roles = new ArrayList<>(List.of(source, channel, destination));
      while (!roles.isEmpty()) {
        roles.get(random.nextInt(roles.size())).removeFirst().run();
        roles.removeIf(Deque::isEmpty);
        assertThat(results(meter, Losses.NONE).getFirst().inFlight()).isNotNegative();
      }
      assertThat(meter.unseen(List.of())).isOne();
      List<FlowStats> stats = results(meter, new Losses(1, 0));
      assertThat(stats)
          .map(each -> List.of(each.sent(), each.reachable(), each.delivered(), each.inFlight()))
          .containsExactly(List.of(5L, 4L, 2L, 1L), List.of(2L, 2L, 0L, 1L));
      assertThat(stats.getFirst().reachableRatio())
          .as("one of the two had no path")
          .isEqualTo(0.25);
      assertThat(stats.getFirst().dropped())
          .containsOnly(entry(DropReason.BIT_ERROR, 1L), entry(DropReason.HOST_DROP, 1L));
      assertThat(stats.getLast().dropped()).containsOnly(entry(DropReason.HOST_DROP, 1L));
    }
  }

  /** Packets 1, 2, 3, 5, 6, 7, 8, 4, 9 and 10 arrive in this order, so only 4 is reordered. */
  @Test
  void jitterReorderingAndPercentilesFollowTheirDefinitions() {
    int[] order = {1, 2, 3, 5, 6, 7, 8, 4, 9, 10};
    int[] delaysMs = {10, 20, 10, 10, 30, 10, 10, 450, 10, 10};
    FlowMeter meter = new FlowMeter(SPANS, 0, new TimelineMeter(Timeline.of(Nanos.MINUTE)));
    for (int i = 0; i < order.length; i++) {
      meter.onEnded(packet(order[i]), (order[i] * 100L + delaysMs[i]) * MS, null);
    }
    FlowStats stats = results(meter, Losses.NONE).getFirst();
    assertThat(stats.reorderedRatio()).isEqualTo(0.1);
    assertThat(stats.jitterMs()).isCloseTo((10 + 10 + 20 + 20 + 440 + 440) / 9.0, within(1e-6));
    assertThat(stats.meanDelayMs()).isEqualTo(57);
    assertThat(stats.delayPercentileMs(70)).isCloseTo(10, within(0.01));
    assertThat(stats.delayPercentileMs(71)).isCloseTo(20, within(0.02));
    assertThat(stats.delayPercentileMs(99)).isCloseTo(450, within(0.45));
    assertThat(stats.bytes()).as("without the IP and UDP headers").isEqualTo(10 * 100);
  }
}
