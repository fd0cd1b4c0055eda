package io.skymesh.node.model.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.NodeFixture;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResequencerTest {
  private static final long HOLD_NS = 10 * Nanos.MILLISECOND;

  private final NodeFixture fixture =
      new NodeFixture("direct", NetworkSpec.Location.LEARNED, HOLD_NS);

  private void arrive(int number, long timeNs) {
    fixture.runUntil(timeNs);
    byte[] numbered =
        ByteBuffer.allocate(106)
            .putShort((short) 1)
            .putInt(number)
            .put(NodeFixture.packet(1, 0, number, 100))
            .array();
    fixture.fromChannel(numbered, 0, timeNs);
  }

  private List<Integer> delivered() {
    return fixture.kernel.stream().map(packet -> (int) ByteBuffer.wrap(packet).getChar(4)).toList();
  }

  @Test
  void aSourceNumbersItsPacketsForEachDestination() {
    IntStream.of(1, 2, 1).forEach(to -> fixture.fromKernel(NodeFixture.packet(0, to, 0, 1_500), 0));
    assertThat(fixture.frames)
        .extracting(frame -> HexFormat.of().formatHex(frame.bytes(), 0, 7))
        .containsExactly("00000000000045", "00000000000045", "00000000000145");
  }

  @Test
  void packetsDelayedByLessThanTheHoldComeOutInOrder() {
    Random random = new Random(4);
    TreeMap<Long, Integer> arrivals = new TreeMap<>();
    for (int i = 0; i < 3_000; i++) {
      arrivals.put(i * 100_000L + random.nextLong(HOLD_NS), i);
    }
    assertThat(arrivals.values())
        .hasSize(3_000)
        .isNotEqualTo(IntStream.range(0, 3_000).boxed().toList());
    arrivals.forEach((timeNs, number) -> arrive(number, timeNs));
    assertThat(delivered()).hasSize(3_000).isSorted();
  }

  @Test
  void aGapHoldsOthersForJustTheSetTimeAndItsPacketStillComes() {
    arrive(0, 0);
    arrive(2, 1_000);
    arrive(3, 2_000);
    fixture.runUntil(1_000 + HOLD_NS - 1);
    assertThat(delivered()).containsExactly(0);
    assertThat(fixture.stats().buffered()).isEqualTo(2);
    fixture.runUntil(1_000 + HOLD_NS);
    assertThat(delivered()).containsExactly(0, 2, 3);
    arrive(1, 2 * HOLD_NS);
    assertThat(delivered()).containsExactly(0, 2, 3, 1);
  }

  @Test
  void aFullBufferGivesUpItsGapEarly() {
    IntStream.rangeClosed(1, 4_096).forEach(number -> arrive(number, 0));
    assertThat(delivered()).isEmpty();
    arrive(4_097, 0);
    assertThat(delivered()).hasSize(4_097).isSorted();
  }

  @Test
  void aSourceThatCountsFromZeroAgainIsSoonInOrderAgain() {
    arrive(60_000, 0);
    IntStream.range(0, 5_000).forEach(number -> arrive(number, Nanos.SECOND));
    arrive(5_001, Nanos.SECOND);
    arrive(5_000, Nanos.SECOND);
    assertThat(delivered()).hasSize(5_003).endsWith(4_999, 5_000, 5_001);
  }
}
