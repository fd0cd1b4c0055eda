package io.skymesh.controller.live.time;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrameToleranceTest {
  @ParameterizedTest
  @CsvSource({"0, 0, 2", "10, 0, 2", "10000, 0, 700", "10000, 700, 700", "500000, 0, 2000"})
  void isSevenPercentOfTheModelledDelayWithinBounds(long modelledUs, long addedUs, long wantedUs) {
    assertThat(FrameTolerance.ofNs(1e3 * modelledUs, 1e3 * addedUs)).isEqualTo(1_000 * wantedUs);
  }

  /**
   * Models a host that is so slow that every frame of a packet is as late as the tolerance allows.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 10})
  void keepsTheAddedDelayUnderATenthThoughLatenessAddsUp(int frames) {
    double modelledNs = 1e6;
    double addedNs = 0;
    for (int second = 1; second <= 60; second++) {
      addedNs += (frames * FrameTolerance.ofNs(modelledNs, addedNs) - addedNs) / second;
    }

    assertThat(addedNs / modelledNs).isBetween(0.05, 0.1);
  }
}
