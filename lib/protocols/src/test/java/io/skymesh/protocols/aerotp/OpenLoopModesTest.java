package io.skymesh.protocols.aerotp;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.time.Nanos;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OpenLoopModesTest {
  @Test
  void theCodeRecoversAnyLossWithinItsStrengthAndNoMore() {
    Random random = new Random(7);
    for (int round = 0; round < 1_000; round++) {
      int columns = 1 + random.nextInt(ErasureCode.BLOCK);
      int rows = random.nextInt(ErasureCode.MAX_PARITY + 1);
      List<byte[]> symbols = new ArrayList<>();
      for (int column = 0; column < columns; column++) {
        symbols.add(new byte[random.nextInt(40)]);
        random.nextBytes(symbols.getLast());
      }
      List<Integer> places = new ArrayList<>(IntStream.range(0, columns + rows).boxed().toList());
      Collections.shuffle(places, random);
      int arriving = columns - (round % 10 == 0 ? 1 : 0);
      Map<Integer, byte[]> data = new HashMap<>();
      Map<Integer, byte[]> parity = new HashMap<>();
      for (int place : places.subList(0, arriving)) {
        if (place < columns) {
          data.put(place, symbols.get(place));
        } else {
          parity.put(place - columns, ErasureCode.parity(symbols, place - columns));
        }
      }
      Map<Integer, byte[]> found = ErasureCode.recover(columns, data, parity);
      assertThat(found).hasSize(arriving == columns ? columns - data.size() : 0);
      found.forEach(
          (column, symbol) ->
              assertThat(Arrays.copyOf(symbol, 40))
                  .isEqualTo(Arrays.copyOf(symbols.get(column), 40)));
    }
  }

  @Test
  void oneSegmentNeedsAsManyCopiesAsMakeLosingAllUnlikely() {
    // 0.2^5 is the first power below a thousandth.
    assertThat(ErasureCode.strengthFor(1, 0.2)).isEqualTo(4);
    assertThat(ErasureCode.strengthFor(16, 0)).isZero();
    assertThat(ErasureCode.strengthFor(16, 1)).isEqualTo(ErasureCode.MAX_PARITY);
  }

  @Test
  void fourOfEveryTwentyMayBeLostOrDamagedWithNoAnswerAtAll() {
    for (int seed = 0; seed < 20; seed++) {
      Wire wire = new Wire(seed, Gateway.Mode.QUASI_RELIABLE, 4, false);
      wire.jitterNs = 50 * Nanos.MILLISECOND;
      wire.duplication = 0.2;
      List<Integer> places = new ArrayList<>(IntStream.range(0, 20).boxed().toList());
      Random random = new Random(seed);
      wire.meddler =
          bytes -> {
            int place = (wire.sent.size() - 1) % 20;
            if (place == 0) {
              Collections.shuffle(places, random);
            }
            bytes[bytes.length - 1] ^= (byte) (places.get(place) < 2 ? 1 : 0);
            return places.get(place) == 2 || places.get(place) == 3 ? null : bytes;
          };
      byte[] up = wire.bytes(160_000);
      wire.open().stream(up, false);
      assertThat(wire.run(2).far().got.toByteArray()).isEqualTo(up);
      assertThat(wire.sent).hasSize(200).allMatch(segment -> segment.has(Segment.FROM_OPENER));
    }
  }

  @Test
  void anAdaptedStrengthFollowsTheLoss() {
    double[] shares =
        DoubleStream.of(0, 0.3)
            .map(
                loss -> {
                  Wire wire = new Wire(3, Gateway.Mode.QUASI_RELIABLE, Gateway.ADAPTIVE, false);
                  wire.loss = loss;
                  wire.open().stream(wire.bytes(8_000_000), true);
                  assertThat(wire.run(40).far().got.size()).isGreaterThan(7_950_000);
                  assertThat(wire.far().finished).isTrue();
                  return wire.count("tp_parity") / 500.0;
                })
            .toArray();
    assertThat(shares[0]).isLessThan(2.5);
    // Of 16 + 18 segments, more than 18 are lost once in a thousand at this rate.
    assertThat(shares[1]).isBetween(16.0, 21.0);
  }

  @Test
  void anUnreliableConnectionReordersSkipsWhatIsLostAndCloses() {
    Wire wire = new Wire(5, Gateway.Mode.UNRELIABLE, 0, true);
    wire.loss = 0.2;
    wire.duplication = 0.2;
    wire.jitterNs = 100 * Nanos.MILLISECOND;
    wire.server = end -> end.stream(new byte[0], true);
    Wire.End near = wire.open();
    IntStream.rangeClosed(1, 500).forEach(length -> near.connection.send(new byte[length]));
    near.connection.finish();
    assertThat(wire.run(15).far().lengths)
        .isSorted()
        .doesNotHaveDuplicates()
        .hasSizeBetween(380, 450);
    assertThat(wire.nodes[1].stats().getFirst().gaps()).isEqualTo(500 - wire.far().lengths.size());
    assertThat(List.of(near.closed, wire.far().closed)).containsOnly(true);
  }

  @Test
  void datagramsGoBothWaysWithNoOtherSegment() {
    Wire wire = new Wire(5, Gateway.Mode.DATAGRAM, 0, true);
    Wire.End near = wire.open();
    IntStream.of(0, 8_900, 8_901).forEach(length -> near.connection.send(new byte[length]));
    wire.run(1).far().connection.send(new byte[3]);
    wire.run(60);
    assertThat(wire.far().lengths).containsExactly(0, 8_900);
    assertThat(near.lengths).containsExactly(3);
    assertThat(wire.sent).hasSize(3);
    assertThat(wire.count("tp_too_long")).isOne();
    assertThat(near.closed).isTrue();
  }

  @Test
  void segmentsAndStatusReportsSurviveTheirCodecsAndEveryFlippedBitIsDetected() {
    Random random = new Random(2);
    for (int round = 0; round < 500; round++) {
      StatusReport report =
          new StatusReport(
              random.nextInt(1024),
              random.nextInt(1024),
              random.nextInt(),
              random.nextInt(),
              random.nextInt(0x10000),
              random.nextInt(1024),
              64,
              BitSet.valueOf(new long[] {random.nextLong()}));
      Segment segment =
          new Segment(
              Segment.Kind.values()[round % 5],
              round % 4,
              round % 16,
              round % 32,
              round % 17,
              random.nextInt(0x10000),
              random.nextInt(),
              random.nextInt(),
              random.nextLong(1L << 48),
              random.nextInt(),
              report.bytes(),
              true);
      byte[] bytes = segment.bytes();
      assertThat(Segment.read(bytes)).usingRecursiveComparison().isEqualTo(segment);
      assertThat(StatusReport.read(segment.payload())).isEqualTo(report);
      int at = random.nextInt(bytes.length);
      bytes[at] ^= (byte) (1 << random.nextInt(8));
      assertThat(
              at < Segment.HEADER_BYTES
                  ? Segment.read(bytes) == null
                  : !Segment.read(bytes).whole())
          .isTrue();
    }
  }

  @Test
  void aReaderThatStallsPausesTheSenderAndLosesNothing() {
    Wire wire = new Wire(Gateway.Mode.QUASI_RELIABLE);
    wire.server = end -> end.stalled = true;
    byte[] up = wire.bytes(5_000_000);
    Wire.End near = wire.open().stream(up, true);
    wire.run(60);
    assertThat(near.taken).isLessThan(2 * BufferBudget.WINDOW * 1000);
    wire.far().resume();
    assertThat(wire.run(20).far().got.toByteArray()).isEqualTo(up);
  }

  @Test
  void aBlockThatIsSentSlowlyIsStillRepaired() {
    Wire wire = new Wire(Gateway.Mode.QUASI_RELIABLE);
    wire.meddler = bytes -> wire.sent.size() == 1 ? null : bytes;
    byte[] up = wire.bytes(16_000);
    wire.open().stream(up, false);
    for (int spell = 0; spell < 10; spell++) {
      wire.congested = false;
      wire.run(0.012).congested = true;
      wire.run(2);
    }
    assertThat(wire.far().got.toByteArray()).isEqualTo(up);
    assertThat(wire.count("tp_recovered")).isOne();
  }

  @Test
  void aNewUdpClientTakesThePlaceOfTheIdlest() {
    Wire wire = new Wire(5, Gateway.Mode.DATAGRAM, 0, true);
    for (int client = 0; client < 600; client++) {
      wire.open().connection.send(new byte[1]);
      wire.run(0.01);
    }
    assertThat(wire.accepted).hasSize(600).allMatch(end -> end.got.size() == 1);
  }

  @Test
  void aHalfCloseReachesAnApplicationThatNeverPausesEvenIfItsFirstCopiesAreLost() {
    for (Gateway.Mode mode : List.of(Gateway.Mode.QUASI_RELIABLE, Gateway.Mode.UNRELIABLE)) {
      Wire wire = new Wire(1, mode, Gateway.ADAPTIVE, false);
      Wire.End near = wire.open().stream(wire.bytes(8_000_000), true);
      wire.run(1).loss = 1;
      wire.far().connection.finish();
      wire.run(0.5).loss = 0;
      // The keep-alive timer runs every 2.5 s, and the stream takes over 9 s.
      wire.run(4);
      assertThat(List.of(near.finished, near.closed)).as(mode.label()).containsExactly(true, false);
    }
  }
}
