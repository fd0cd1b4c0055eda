package io.skymesh.report.packets;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.Ipv6;
import io.skymesh.core.events.GroupEvent;
import io.skymesh.core.events.GroupEvent.Kind;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GroupMeterTest {
  private static final Ipv6.Address GROUP = Ipv6.Address.ofIpv4(0xef010101);

  /**
   * Node 0 sends each second from 0 to 99. Node 1 is a member from 10 to 60, but absent from 20 to
   * 25.
   */
  @Test
  void aMemberExpectsWhatWasSentWhileItHadJoinedInWhateverOrderTheNodesReport() {
    GroupMeter meter = new GroupMeter(List.of(50 * Nanos.SECOND));
    Map<Integer, Kind> changes =
        Map.of(0, Kind.PRESENT, 10, Kind.JOINED, 20, Kind.ABSENT, 25, Kind.PRESENT, 60, Kind.LEFT);
    for (int second = 0; second < 100; second++) {
      meter.onEvent(new GroupEvent(Kind.SENT, second * Nanos.SECOND, 0, GROUP));
      meter.expected();
      if (changes.containsKey(second - 3)) {
        meter.onEvent(
            new GroupEvent(changes.get(second - 3), (second - 3) * Nanos.SECOND, 1, GROUP));
      }
    }

    assertThat(meter.expected().get(GROUP)).containsOnlyKeys(1);
    assertThat(meter.expected().get(GROUP).get(1)).containsExactly(35, 10);
  }
}
