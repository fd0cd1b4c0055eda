package io.skymesh.node.model.counters;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.events.EventListener;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import io.skymesh.core.time.Nanos;
import org.junit.jupiter.api.Test;

class NodeCountersTest {
  private final NodeCounters counters = new NodeCounters(0, EventListener.NONE);

  @Test
  void earlyPunctualAndLateFramesAreAllCounted() {
    counters.heard(-5 * Nanos.MILLISECOND);
    counters.heard(0);
    counters.heard(10 * Nanos.MILLISECOND);
    counters.heard(11 * Nanos.MILLISECOND);

    CounterValues totals = totals();

    assertThat(totals.get(Counter.FRAMES_RECEIVED)).isEqualTo(4);
    assertThat(totals.get(Counter.LATE_FRAMES)).isEqualTo(1);
    assertThat(totals.get(Counter.LATENESS)).isEqualTo(21 * Nanos.MILLISECOND);
    assertThat(totals.get(Counter.MAX_LATENESS)).isEqualTo(11 * Nanos.MILLISECOND);
  }

  @Test
  void aFrameIsCountedOnceHoweverOftenTheCountersAreRead() {
    counters.heard(0);
    counters.heard(0);
    assertThat(lateness()).containsExactly(0, 2);
    assertThat(totals().get(Counter.FRAMES_RECEIVED)).isEqualTo(2);

    counters.heard(0);
    counters.heard(7 * Nanos.MICROSECOND);
    assertThat(totals().get(Counter.FRAMES_RECEIVED)).isEqualTo(4);
    assertThat(lateness()).containsExactly(0, 3, 7 * Nanos.MICROSECOND, 1);
  }

  private CounterValues totals() {
    return counters.stats(0, 0, null, CounterValues.ZERO, false, null).counters();
  }

  private long[] lateness() {
    return counters.lateness();
  }
}
