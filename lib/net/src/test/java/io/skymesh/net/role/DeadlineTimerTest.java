package io.skymesh.net.role;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Each reading of the virtual clock takes 100 ns here, so that the time spent spinning can be
 * measured.
 */
class DeadlineTimerTest {
  private static final long US = Nanos.MICROSECOND;

  private final VirtualLoop time = new VirtualLoop();
  private final List<Long> firedNs = new ArrayList<>();
  private final DeadlineTimer timer =
      new DeadlineTimer(time.loop(), () -> firedNs.add(time.nowNs()));

  @BeforeEach
  void earnSpinBudget() {
    time.runTo(Nanos.SECOND);
    time.setReadCost(100);
  }

  @Test
  void aNewDeadlineReplacesTheOldOne() {
    timer.setAfter(1_000 * US);
    timer.setAfter(5_000 * US);
    time.runTo(2 * Nanos.SECOND);

    assertThat(firedNs).hasSize(1);
    assertThat(firedNs.getFirst() - Nanos.SECOND).isBetween(5_000 * US, 5_005 * US);
    assertThat(time.busyNs()).as("it sleeps unless told to spin").isLessThan(10 * US);
  }

  @Test
  void withBusyWaitingItSpinsForTheLast300MicrosecondsAndIsNeverEarly() {
    timer.enableBusyWait();
    timer.setAfter(5_000 * US);
    time.runTo(2 * Nanos.SECOND);

    assertThat(firedNs).hasSize(1);
    assertThat(firedNs.getFirst() - Nanos.SECOND).isBetween(5_000 * US, 5_005 * US);
    assertThat(time.busyNs()).isBetween(290 * US, 310 * US);
  }

  @Test
  void spinningTakesAboutAnEighthOfTheTimeHoweverCloseTheDeadlinesAre() {
    timer.enableBusyWait();
    for (long atNs = Nanos.SECOND; atNs < 3 * Nanos.SECOND; atNs += 500 * US) {
      timer.setAfter(400 * US);
      time.runTo(atNs + 500 * US);
    }

    assertThat(firedNs).hasSize(4_000);
    assertThat(time.busyNs() / 2e9).as("it would be 0.6 without the budget").isBetween(0.125, 0.15);
  }
}
