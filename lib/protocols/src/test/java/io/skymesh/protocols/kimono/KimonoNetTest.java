package io.skymesh.protocols.kimono;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.Stage;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.protocols.wire.Crc;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of the paper's sections 2, 3.2 and 5.2.4. */
class KimonoNetTest {
  private static List<Integer> listed(Stage.Sent frame) {
    return Beacon.read(frame.bytes()).reports().stream().map(PositionReport::address).toList();
  }

  @Test
  void beaconsComeAfterTheIntervalAndUpToAFifthMore() {
    List<Stage.Sent> beacons = new Stage(new KimonoNet()).row(1).start().runTo(1_000).sent;
    DoubleSummaryStatistics gaps =
        IntStream.range(1, beacons.size())
            .mapToDouble(i -> beacons.get(i).timeS() - beacons.get(i - 1).timeS())
            .summaryStatistics();
    assertThat(gaps.getMin()).isBetween(10.0, 10.2);
    assertThat(gaps.getMax()).isBetween(11.8, 12.0);
  }

  @Test
  void aBeaconListsTheSenderAndThoseInItsReachButInGpsrTheSenderAlone() {
    assertThat(listed(new Stage(new KimonoNet()).row(4).start().runTo(30).control(1).getLast()))
        .startsWith(1)
        .containsExactlyInAnyOrder(0, 1, 2);
    assertThat(listed(new Stage(new Gpsr()).row(4).start().runTo(30).control(1).getLast()))
        .containsExactly(1);
    assertThat(
            listed(
                new Stage(new KimonoNet(), "peers=1")
                    .row(4)
                    .start()
                    .runTo(30)
                    .control(1)
                    .getLast()))
        .hasSize(2);
  }

  @Test
  void aNewcomerIsAnsweredAtOnceAndTheAnswersEnd() {
    Stage stage =
        new Stage(new KimonoNet(), "beacon=100s").row(2).start(0).runTo(30).start(1).runTo(60);
    assertThat(stage.counts).isEqualTo(Map.of("beacon", 2, "beacon_ack", 1));
    assertThat(stage.trace(1, 0)).containsExactly(0);
  }

  @Test
  void overAOneWayLinkItAnswersOnceAnInterval() {
    Stage stage = new Stage(new KimonoNet()).row(2);
    stage.node(1).rangeKm = 10;
    assertThat(stage.start().runTo(100).counts.get("beacon_ack")).isBetween(5, 10);
  }

  /** Node 2 flies west at 1 km/s, and from 40 s on is in reach of 0, which has never heard it. */
  private static Stage approach(RoutingProtocol protocol, String... settings) {
    Stage stage =
        new Stage(
                protocol,
                Stream.concat(Stream.of("beacon=60s"), Stream.of(settings)).toArray(String[]::new))
            .place(0, 0, 60, 0, 140, 0);
    stage.node(2).eastKmPerS = -1;
    return stage.start(2, 1).runTo(13).start(0);
  }

  @Test
  void aNeighboursNeighbourBecomesOneWhenItIsPredictedInReach() {
    Stage stage = approach(new KimonoNet());
    assertThat(stage.runTo(38).trace(0, 2)).containsExactly(1, 2);
    assertThat(stage.runTo(41).trace(0, 2)).containsExactly(2);
    assertThat(approach(new Gpsr()).runTo(41).trace(0, 2)).containsExactly(1, 2);
    assertThat(approach(new KimonoNet(), "predict=false").runTo(41).trace(0, 2))
        .containsExactly(1, 2);
  }

  @Test
  void aNeighbourIsDroppedWhenPredictedOutOfReachOrSilentOrFailing() {
    Stage leaving = new Stage(new Gpsr(), "beacon=60s").row(2);
    leaving.node(1).eastKmPerS = 1;
    assertThat(leaving.start().runTo(19).trace(0, 1)).containsExactly(1);
    assertThat(leaving.runTo(21).trace(0, 1)).isEmpty();
    Stage silent = new Stage(new Gpsr()).row(2).start().runTo(5);
    silent.node(1).dead = true;
    assertThat(silent.runTo(24).trace(0, 1)).containsExactly(1);
    assertThat(silent.runTo(28).trace(0, 1)).isEmpty();
    Stage failing = new Stage(new KimonoNet()).place(0, 0, 80, 0, 70, 40, 150, 0).start().runTo(5);
    failing.feedback = true;
    failing.node(1).dead = true;
    assertThat(failing.trace(0, 3)).containsExactly(1, 2, 3);
  }

  @Test
  void goesRoundAVoidAndIsGreedyAgainOnceItIsNearer() {
    Stage stage =
        new Stage(new KimonoNet())
            .place(0, 0, -20, 80, 50, 140, 130, 110, 190, 50, 200, -20)
            .start()
            .runTo(5);
    assertThat(stage.trace(0, 5)).containsExactly(1, 2, 3, 4, 5);
    assertThat(stage.counts).containsEntry("perimeter", 3).containsEntry("greedy", 2);
  }

  @Test
  void onStillLayoutsItDeliversExactlyWhereThereIsAPath() {
    Random random = new Random(8);
    for (int layout = 0; layout < 15; layout++) {
      Stage stage =
          new Stage(new KimonoNet()).place(random.doubles(36, 0, 380).toArray()).start().runTo(4);
      Set<Integer> joined = new HashSet<>(Set.of(0));
      for (int i = 0; i < 18 * 18 * 18; i++) {
        if (joined.contains(i % 18)
            && stage.node(i % 18).position().distanceM(stage.node(i / 18 % 18).position())
                <= 100_000) {
          joined.add(i / 18 % 18);
        }
      }
      IntStream.range(1, 18).forEach(to -> stage.send(0, to));
      joined.remove(0);
      assertThat(stage.run(1).delivered)
          .as("layout %d", layout)
          .containsExactlyInAnyOrderElementsOf(joined);
      assertThat(stage.dropped).hasSize(17 - joined.size()).doesNotContain(DropReason.HOP_LIMIT);
    }
  }

  @ParameterizedTest
  @CsvSource({"20s,false,1", "5s,false,0", "20s,true,0"})
  void aStandardPacketWaitsForAGreedyHopThatIsForeseen(String delay, boolean urgent, int delayed) {
    // Node 1 passes to the north, and is nearer to 2 than 0 is from 25 s on.
    Stage stage = new Stage(new KimonoNet(), "delay=" + delay).place(0, 0, -45, 20, 130, 0);
    stage.node(1).eastKmPerS = 2;
    stage.urgent = urgent;
    stage.start().runTo(10).send(0, 2).run(0.5);
    assertThat(stage.buffered()).isEqualTo(delayed);
    assertThat(stage.counts.containsKey("perimeter")).isEqualTo(delayed == 0);
  }

  @Test
  void withoutAnOracleItFindsThoseWithinTwoHops() {
    Stage stage = new Stage(new KimonoNet()).row(4).start().runTo(30);
    stage.oracle = false;
    assertThat(stage.trace(0, 2)).containsExactly(1, 2);
    assertThat(stage.send(0, 3).dropped).containsExactly(DropReason.NO_LOCATION);
  }

  @Test
  void theCrcCatchesEveryFlippedBitOfAHeaderOrBeacon() {
    Stage stage = new Stage(new KimonoNet()).row(2).start().runTo(5);
    stage.trace(0, 1);
    for (Stage.Sent frame : stage.sent) {
      for (int bit = 0; bit < 8 * (frame.data() ? DataHeader.BYTES : frame.bytes().length); bit++) {
        byte[] bytes = frame.bytes().clone();
        bytes[bit / 8] ^= (byte) (1 << bit % 8);
        assertThat(frame.data() ? DataHeader.read(bytes) : Beacon.read(bytes)).isNull();
      }
    }
    assertThat(
            Crc.append(ByteBuffer.allocate(13).put("123456789".getBytes(StandardCharsets.US_ASCII)))
                .getInt(9))
        .as("CRC-32's check value")
        .isEqualTo(0xcbf43926);
  }
}
