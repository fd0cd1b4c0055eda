package io.skymesh.protocols.aerotp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(names = {"RELIABLE", "NEAR_RELIABLE"})
class ReliableModesTest {
  @Parameter Gateway.Mode mode;

  private static Wire rough(int seed, Gateway.Mode mode, double maxLoss) {
    Random random = new Random(seed);
    Wire wire = new Wire(seed, mode, 0, false);
    wire.loss = random.nextDouble(maxLoss);
    wire.duplication = random.nextDouble(0.3);
    wire.damage = random.nextDouble(0.2);
    wire.jitterNs = random.nextLong(80 * Nanos.MILLISECOND);
    return wire;
  }

  @Test
  void bothStreamsArriveIntactOverALossyPath() {
    for (int seed = 0; seed < 60; seed++) {
      Wire wire = rough(seed, mode, 0.35);
      byte[] up = wire.bytes(seed * seed * 53);
      byte[] down = wire.bytes((60 - seed) * 3_001);
      wire.server = end -> end.stream(down, true);
      Wire.End near = wire.open().stream(up, true);
      wire.run(120);
      assertThat(wire.accepted).as("seed %d", seed).hasSize(1);
      assertThat(List.of(near.closed, wire.far().closed)).as("seed %d", seed).containsOnly(true);
      assertThat(near.got.toByteArray()).isEqualTo(down);
      assertThat(wire.far().got.toByteArray()).isEqualTo(up);
    }
  }

  @Test
  void whateverHappensAStreamIsAPrefixAndEndsOnlyIfWhole() {
    Set<Boolean> outcomes = new HashSet<>();
    for (int seed = 0; seed < 150; seed++) {
      Wire wire = rough(seed, mode, 0.95);
      byte[] up = wire.bytes(60_000);
      Map<Wire.End, byte[]> answers = new HashMap<>();
      wire.server = end -> end.stream(answers.computeIfAbsent(end, _ -> wire.bytes(40_000)), true);
      Wire.End near = wire.open().stream(up, true);
      if (seed % 3 == 0) {
        wire.run(seed * 0.0005).restart(1);
      }
      wire.run(3_000);
      assertThat(near.closed || near.failure != null).as("seed %d ends", seed).isTrue();
      byte[] got = near.got.toByteArray();
      assertThat(
              got.length == 0
                  || answers.values().stream()
                      .anyMatch(down -> Arrays.equals(got, Arrays.copyOf(down, got.length))))
          .isTrue();
      assertThat(!near.finished || got.length == 40_000).isTrue();
      for (Wire.End far : wire.accepted) {
        assertThat(far.got.toByteArray())
            .isEqualTo(Arrays.copyOf(up, far.finished ? up.length : far.got.size()));
      }
      assertThat(
              !near.closed || wire.accepted.stream().anyMatch(far -> far.got.size() == up.length))
          .isTrue();
      outcomes.add(near.closed);
    }
    assertThat(outcomes).containsExactlyInAnyOrder(true, false);
  }

  @Test
  void dataRidesOnTheOpeningSegment() {
    Wire wire = new Wire(mode);
    wire.open().stream(wire.bytes(100), false);
    assertThat(wire.run(1).far().firstNs).isEqualTo(5 * Nanos.MILLISECOND);
    assertThat(wire.sent.getFirst().has(Segment.SYN)).isTrue();
  }

  @Test
  void aLaterSegmentOpensTheConnectionIfTheFirstIsLost() {
    Wire wire = new Wire(mode);
    wire.meddler = bytes -> wire.sent.size() == 1 ? null : bytes;
    byte[] up = wire.bytes(5_000);
    wire.open().stream(up, false);
    assertThat(wire.run(0.007).accepted).hasSize(1);
    assertThat(wire.run(1).far().got.toByteArray()).isEqualTo(up);
    assertThat(wire.count("tp_retransmitted")).isOne();
  }

  @Test
  void aServerCanSpeakFirstAndAHalfClosedConnectionGoesOn() {
    Wire wire = new Wire(mode);
    wire.server = end -> end.stream(new byte[] {42}, true);
    Wire.End near = wire.open();
    wire.run(100);
    assertThat(near.finished).isTrue();
    near.stream(new byte[] {1, 2}, true);
    assertThat(wire.run(1).far().got.toByteArray()).containsExactly(1, 2);
    assertThat(near.got.toByteArray()).containsExactly(42);
    assertThat(near.closed).isTrue();
  }

  @Test
  void aDamagedPayloadIsSentAgainWithinOneRoundTrip() {
    Wire wire = new Wire(mode);
    wire.meddler =
        bytes -> {
          bytes[bytes.length - 1] ^= (byte) (wire.sent.size() == 1 ? 1 : 0);
          return bytes;
        };
    wire.open().stream(wire.bytes(100), false);
    assertThat(wire.run(1).far().firstNs).isEqualTo(15 * Nanos.MILLISECOND);
    assertThat(wire.count("tp_loss_notice")).isOne();
  }

  @Test
  void aReaderThatStallsStopsTheSenderAndLosesNothing() {
    Wire wire = new Wire(mode);
    wire.server = end -> end.stalled = true;
    byte[] up = wire.bytes(5_000_000);
    Wire.End near = wire.open().stream(up, true);
    wire.run(100);
    assertThat(near.taken)
        .isEqualTo((mode == Gateway.Mode.RELIABLE ? 1 : 2) * BufferBudget.WINDOW * 1000);
    wire.far().resume();
    assertThat(wire.run(20).far().got.toByteArray()).isEqualTo(up);
  }

  @Test
  void onlyTheReliableModeWaitsForTheFarApplicationBeforeItCloses() {
    Wire wire = new Wire(mode);
    wire.server = end -> end.stream(new byte[0], true).stalled = true;
    Wire.End near = wire.open().stream(wire.bytes(3_000), true);
    wire.run(5);
    assertThat(List.of(near.finished, near.closed))
        .containsOnly(mode == Gateway.Mode.NEAR_RELIABLE);
    wire.far().resume();
    wire.run(1);
    assertThat(near.closed).isTrue();
  }

  @Test
  void itSendsAtItsRateAndNotUnderBackPressure() {
    Wire wire = new Wire(mode);
    wire.congested = true;
    wire.open().stream(wire.bytes(3_000_000), true);
    assertThat(wire.run(1).sent).isEmpty();
    wire.congested = false;
    // 8 Mbit/s, in which each 1,000 bytes are reckoned with 33 of header and 128 for lower layers.
    assertThat(wire.run(2).far().got.size() / 2e6).isCloseTo(1000.0 / 1161, within(0.01));
    assertThat(wire.far().lengths.size() / (double) wire.count("tp_status"))
        .isCloseTo(mode == Gateway.Mode.RELIABLE ? 2 : 32, within(1.0));
  }

  @Test
  void anOutageIsOutlastedUpToTheTimeout() {
    for (int outageS : new int[] {15, 25}) {
      Wire wire = new Wire(mode);
      wire.server = end -> end.stream(new byte[0], true);
      Wire.End near = wire.open().stream(wire.bytes(2_000_000), true);
      wire.run(1).loss = 1;
      wire.run(outageS).loss = 0;
      wire.run(30);
      assertThat(near.failure)
          .isEqualTo(outageS < 20 ? null : "nothing from the far gateway for 20 s");
      assertThat(wire.far().closed).isEqualTo(outageS < 20);
    }
  }

  @Test
  void aResetCarriesItsCauseEvenIfTheFirstIsLost() {
    Wire wire = new Wire(mode);
    Wire.End near = wire.open();
    wire.run(1).loss = 1;
    wire.far().connection.abort("refused");
    wire.loss = 0;
    wire.run(10);
    assertThat(near.failure).isEqualTo("refused");
  }

  @Test
  void aClosedGatewayAndOneAtItsLimitRefuse() {
    Wire wire = new Wire(mode);
    List<Wire.End> ends = Stream.generate(wire::open).limit(513).toList();
    assertThat(ends.getLast().failure).contains("limit of 512");
    assertThat(wire.run(1).accepted).hasSize(512);
    wire.nodes[1].remove(7);
    wire.run(1);
    Wire.End late = wire.open();
    wire.run(1);
    assertThat(List.of(ends.getFirst().failure, late.failure))
        .containsOnly("the gateway has been closed");
    assertThat(wire.accepted).hasSize(512);
  }

  @Test
  void aDirectionThatWasIdleWhileTheClockWrappedHalfWayRepeatsNothing() {
    Wire wire = new Wire(mode);
    Wire.End near = wire.open();
    for (int second = 0; second < 2_400; second++) {
      wire.run(1).far().connection.send(new byte[1]);
    }
    near.stream(wire.bytes(100_000), false);
    assertThat(wire.run(1).far().got.size()).isEqualTo(100_000);
    assertThat(wire.count("tp_retransmitted")).isZero();
  }

  @Test
  void aHalfCloseReachesAnApplicationThatNeverPauses() {
    for (boolean farReads : new boolean[] {true, false}) {
      Wire wire = new Wire(mode);
      wire.server = end -> end.stream(new byte[] {42}, true).stalled = !farReads;
      byte[] up = wire.bytes(3_000_000);
      Wire.End near = wire.open().stream(up, true);
      wire.run(0.1);
      assertThat(List.of(near.finished, near.closed)).containsExactly(true, false);
      wire.far().resume();
      assertThat(wire.run(10).far().got.toByteArray()).isEqualTo(up);
      assertThat(near.closed).isTrue();
    }
  }
}
