package io.skymesh.api.traffic.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skymesh.api.traffic.Departure;
import io.skymesh.api.traffic.FlowContext;
import io.skymesh.api.traffic.PacketSource;
import io.skymesh.api.traffic.TrafficPattern;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.PluginSpec;
import io.skymesh.core.time.Nanos;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;

class PacketSequenceTest {
  private static final long START_NS = 1_000;
  private static final int MAX_BYTES = 1_472;

  private record Pattern(Function<FlowContext, PacketSource> sources) implements TrafficPattern {
    @Override
    public double meanIntervalNs() {
      return 1e6;
    }

    @Override
    public double meanPayloadBytes() {
      return 1;
    }

    @Override
    public PacketSource newSource(FlowContext flow) {
      return sources.apply(flow);
    }
  }

  private static PacketSequence ofSources(Function<FlowContext, PacketSource> sources) {
    Flow.Traffic traffic = new Flow.Traffic(new PluginSpec("mine"), 1e6, 1, 0);
    Flow flow = new Flow(7, 0, 1, START_NS, START_NS, Nanos.MINUTE, traffic, 42, 0);
    return new PacketSequence(new Pattern(sources), flow, MAX_BYTES);
  }

  private static PacketSequence byNumber(LongFunction<Departure> packets) {
    long[] number = {0};
    return ofSources(_ -> () -> packets.apply(number[0]++));
  }

  /** Takes up to a number of packets, and says how many there were. */
  private static int take(PacketSequence packets, int max) {
    int count = 0;
    while (count < max && packets.next()) {
      count++;
    }
    return count;
  }

  private static PacketSource randomSource(FlowContext flow) {
    long[] offsetNs = {0};
    return () -> {
      offsetNs[0] += flow.random().nextLong(1, 2_000_000);
      return new Departure(offsetNs[0], flow.random().nextInt(1, flow.maxPayloadBytes()));
    };
  }

  @Test
  void aRestartedRoleResumesWithThePacketThatTheOthersHaveReached() {
    PacketSequence running = ofSources(PacketSequenceTest::randomSource);
    take(running, 500);

    PacketSequence restarted = ofSources(PacketSequenceTest::randomSource);
    assertThat(restarted.seek(running.timeNs())).isTrue();
    assertThat(restarted.number()).isEqualTo(499);
    assertThat(restarted.timeNs()).isEqualTo(running.timeNs());
    assertThat(restarted.payloadBytes()).isEqualTo(running.payloadBytes());

    PacketSequence later = ofSources(PacketSequenceTest::randomSource);
    later.seek(running.timeNs() + 1);
    assertThat(later.number()).isEqualTo(500);
  }

  @Test
  void aFlowEndsAtNullOrAtATimeThatWouldOverflow() {
    assertThat(take(byNumber(n -> n < 3 ? new Departure(n, 1) : null), 9)).isEqualTo(3);
    assertThat(take(byNumber(n -> new Departure(n < 3 ? n : Long.MAX_VALUE, 1)), 9)).isEqualTo(3);
  }

  @Test
  void aModelThatGoesBackInTimeIsAnError() {
    assertThatThrownBy(() -> take(byNumber(n -> new Departure(n < 2 ? 5 : 4, 1)), 9))
        .isInstanceOf(RunFailedException.class)
        .hasMessage(
            "traffic model 'mine' went back in time, from offset 5 ns to 4 ns (packet 2 of flow"
                + " 7)");
    assertThatThrownBy(() -> byNumber(_ -> new Departure(-1, 1)).next())
        .hasMessageContaining("went back in time");
  }

  @Test
  void aPayloadOutsideTheLimitsIsAnError() {
    assertThat(byNumber(_ -> new Departure(0, MAX_BYTES)).next()).isTrue();
    assertThatThrownBy(() -> byNumber(_ -> new Departure(0, MAX_BYTES + 1)).next())
        .hasMessageContaining("a payload of 1473B, outside the limits of 1B to 1472B");
    assertThatThrownBy(() -> byNumber(_ -> new Departure(0, 0)).next())
        .hasMessageContaining("a payload of 0B");
  }

  @Test
  void aModelWhoseTimeStandsStillIsAnErrorAfterOneFullBurst() {
    PacketSequence packets = byNumber(_ -> new Departure(0, 1));
    assertThat(take(packets, 10_000)).isEqualTo(10_000);
    assertThatThrownBy(packets::next).hasMessageContaining("2,000,000 packets a second");
    assertThatThrownBy(() -> byNumber(_ -> new Departure(0, 1)).seek(Nanos.SECOND))
        .hasMessageContaining("2,000,000 packets a second");
  }

  @Test
  void aFlowCanSustainTheHighestRateButNoHigherOne() {
    assertThat(take(byNumber(n -> new Departure(500 * n, 1)), 100_000)).isEqualTo(100_000);
    // Each packet gains 100 ns on the limit, and a burst is worth 10,000 x 500 ns.
    assertThatThrownBy(() -> take(byNumber(n -> new Departure(400 * n, 1)), 100_000))
        .hasMessageEndingWith("(packet 49996 of flow 7)");
  }

  @Test
  void anExceptionOfTheModelNamesTheModel() {
    assertThatThrownBy(() -> byNumber(n -> new Departure(1 / n, 1)).next())
        .isInstanceOf(RunFailedException.class)
        .hasMessageStartingWith("traffic model 'mine' failed in flow 7: java.lang.Arithmetic");
  }
}
