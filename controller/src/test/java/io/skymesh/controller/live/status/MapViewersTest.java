package io.skymesh.controller.live.status;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.time.Nanos;
import org.junit.jupiter.api.Test;

class MapViewersTest {
  @Test
  void onlyAnOpenMapThatLacksTheOutcomeIsWaitedFor() {
    MapViewers viewers = new MapViewers();
    assertThat(viewers.allHave(2, 0)).isTrue();

    viewers.onRequest("closed", 0, 0);
    viewers.onRequest("open", 2, Nanos.SECOND);
    assertThat(viewers.allHave(2, 5 * Nanos.SECOND)).isFalse();
    assertThat(viewers.allHave(2, 5 * Nanos.SECOND + 1)).isTrue();
    assertThat(viewers.allHave(3, 5 * Nanos.SECOND + 1)).isFalse();
  }
}
