package io.skymesh.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.api.config.Settings;
import io.skymesh.api.traffic.TrafficModel;
import io.skymesh.api.traffic.schedule.PacketSequence;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConstantRateTest {
  /** 100B at 2400bps is a packet every third of a second, which is no whole number of ns. */
  private static PacketSequence packets(double phase) {
    TrafficModel model = new ConstantRate();
    Settings settings = Settings.of(Map.of("rate", "2400bps", "size", "100B"), model.keys());
    Flow.Traffic traffic = new Flow.Traffic(settings.toSpec(model.name()), 1e9 / 3, 100, 0);
    Flow flow = new Flow(0, 0, 1, Nanos.SECOND, Nanos.SECOND, Nanos.NEVER, traffic, 0, phase);
    return new PacketSequence(model.newPattern(settings), flow, 9_000);
  }

  @Test
  void packetsFollowThePhaseAtEqualIntervals() {
    PacketSequence packets = packets(0.5);
    List<Long> timesNs = new ArrayList<>();
    while (timesNs.size() < 4 && packets.next()) {
      timesNs.add(packets.timeNs());
      assertThat(packets.payloadBytes()).isEqualTo(100);
    }
    assertThat(timesNs)
        .containsExactly(1_166_666_666L, 1_499_999_999L, 1_833_333_333L, 2_166_666_666L);
  }

  @Test
  void aRestartAfterADayResumesWithoutDrift() {
    long dayLaterNs = 86_401 * Nanos.SECOND;
    PacketSequence onTime = packets(0);
    onTime.seek(dayLaterNs);
    assertThat(onTime.timeNs()).isEqualTo(dayLaterNs);
    assertThat(onTime.number()).isEqualTo(3 * 86_400);

    PacketSequence justAfter = packets(0);
    justAfter.seek(dayLaterNs + 1);
    assertThat(justAfter.timeNs()).isEqualTo(dayLaterNs + 333_333_333);
    assertThat(justAfter.number()).isEqualTo(3 * 86_400 + 1);
  }
}
