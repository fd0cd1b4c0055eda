package io.skymesh.protocols.kimono;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.wire.Crc;
import io.skymesh.testkit.TestNetwork;
import io.skymesh.testkit.Transmission;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of the paper's sections 2, 3.2 and 5.2.4. */
class KimonoNetTest {
  private static List<Integer> listed(Transmission frame) {
    return Beacon.read(frame.bytes()).reports().stream().map(PositionReport::address).toList();
  }

  @Test
  void beaconsComeAfterTheIntervalAndUpToAFifthMore() {
    List<Transmission> beacons =
        TestNetwork.omni(new KimonoNet()).placeInRow(1).start().runUntil(1_000).transmissions();
    DoubleSummaryStatistics gaps =
        IntStream.range(1, beacons.size())
            .mapToDouble(i -> beacons.get(i).timeS() - beacons.get(i - 1).timeS())
            .summaryStatistics();
    assertThat(gaps.getMin()).isBetween(10.0, 10.2);
    assertThat(gaps.getMax()).isBetween(11.8, 12.0);
  }

  @Test
  void aBeaconListsTheSenderAndThoseInItsReachButInGpsrTheSenderAlone() {
    assertThat(
            listed(
                TestNetwork.omni(new KimonoNet())
                    .placeInRow(4)
                    .start()
                    .runUntil(30)
                    .controlFrames(1)
                    .getLast()))
        .startsWith(1)
        .containsExactlyInAnyOrder(0, 1, 2);
    assertThat(
            listed(
                TestNetwork.omni(new Gpsr())
                    .placeInRow(4)
                    .start()
                    .runUntil(30)
                    .controlFrames(1)
                    .getLast()))
        .containsExactly(1);
    assertThat(
            listed(
                TestNetwork.omni(new KimonoNet())
                    .set("peers", 1)
                    .placeInRow(4)
                    .start()
                    .runUntil(30)
                    .controlFrames(1)
                    .getLast()))
        .hasSize(2);
  }

  @Test
  void aNewcomerIsAnsweredAtOnceAndTheAnswersEnd() {
    TestNetwork network =
        TestNetwork.omni(new KimonoNet())
            .set("beacon", "100s")
            .placeInRow(2)
            .start(0)
            .runUntil(30)
            .start(1)
            .runUntil(60);
    assertThat(network.counters()).isEqualTo(Map.of("beacon", 2, "beacon_ack", 1));
    assertThat(network.trace(1, 0).nextHops()).containsExactly(0);
  }

  @Test
  void overAOneWayLinkItAnswersOnceAnInterval() {
    TestNetwork network = TestNetwork.omni(new KimonoNet()).placeInRow(2);
    network.node(1).setRangeKm(10);
    assertThat(network.start().runUntil(100).counters().get("beacon_ack")).isBetween(5, 10);
  }

  /** Node 2 flies west at 1 km/s, and from 40 s on is in reach of 0, which has never heard it. */
  private static TestNetwork approach(TestNetwork network) {
    network.set("beacon", "60s").place(0, 0, 60, 0, 140, 0);
    network.node(2).setVelocity(-1, 0);
    return network.start(2, 1).runUntil(13).start(0);
  }

  @Test
  void aNeighboursNeighbourBecomesOneWhenItIsPredictedInReach() {
    TestNetwork network = approach(TestNetwork.omni(new KimonoNet()));
    assertThat(network.runUntil(38).trace(0, 2).nextHops()).containsExactly(1, 2);
    assertThat(network.runUntil(41).trace(0, 2).nextHops()).containsExactly(2);
    assertThat(approach(TestNetwork.omni(new Gpsr())).runUntil(41).trace(0, 2).nextHops())
        .containsExactly(1, 2);
    assertThat(
            approach(TestNetwork.omni(new KimonoNet()).set("predict", false))
                .runUntil(41)
                .trace(0, 2)
                .nextHops())
        .containsExactly(1, 2);
  }

  @Test
  void aNeighbourIsDroppedWhenPredictedOutOfReachOrSilentOrFailing() {
    TestNetwork leaving = TestNetwork.omni(new Gpsr()).set("beacon", "60s").placeInRow(2);
    leaving.node(1).setVelocity(1, 0);
    assertThat(leaving.start().runUntil(19).trace(0, 1).nextHops()).containsExactly(1);
    assertThat(leaving.runUntil(21).trace(0, 1).nextHops()).isEmpty();
    TestNetwork silent = TestNetwork.omni(new Gpsr()).placeInRow(2).start().runUntil(5);
    silent.node(1).setRadiosOn(false);
    assertThat(silent.runUntil(24).trace(0, 1).nextHops()).containsExactly(1);
    assertThat(silent.runUntil(28).trace(0, 1).nextHops()).isEmpty();
    TestNetwork failing =
        TestNetwork.omni(new KimonoNet()).place(0, 0, 80, 0, 70, 40, 150, 0).start().runUntil(5);
    failing.setAcknowledgements(true);
    failing.node(1).setRadiosOn(false);
    assertThat(failing.trace(0, 3).nextHops()).containsExactly(1, 2, 3);
  }

  @Test
  void goesRoundAVoidAndIsGreedyAgainOnceItIsNearer() {
    TestNetwork network =
        TestNetwork.omni(new KimonoNet())
            .place(0, 0, -20, 80, 50, 140, 130, 110, 190, 50, 200, -20)
            .start()
            .runUntil(5);
    assertThat(network.trace(0, 5).nextHops()).containsExactly(1, 2, 3, 4, 5);
    assertThat(network.counters()).containsEntry("perimeter", 3).containsEntry("greedy", 2);
  }

  @Test
  void onStillLayoutsItDeliversExactlyWhereThereIsAPath() {
    Random random = new Random(8);
    for (int layout = 0; layout < 15; layout++) {
      TestNetwork network =
          TestNetwork.omni(new KimonoNet())
              .place(random.doubles(36, 0, 380).toArray())
              .start()
              .runUntil(4);
      Set<Integer> joined = new HashSet<>(Set.of(0));
      for (int i = 0; i < 18 * 18 * 18; i++) {
        if (joined.contains(i % 18)
            && network.node(i % 18).position().distanceM(network.node(i / 18 % 18).position())
                <= 100_000) {
          joined.add(i / 18 % 18);
        }
      }
      IntStream.range(1, 18).forEach(to -> network.send(0, to));
      joined.remove(0);
      assertThat(network.runFor(1).deliveries())
          .as("layout %d", layout)
          .containsExactlyInAnyOrderElementsOf(joined);
      network.assertPacketsAddUp();
      assertThat(network.drops()).hasSize(17 - joined.size()).doesNotContain(DropReason.HOP_LIMIT);
    }
  }

  @ParameterizedTest
  @CsvSource({"20s,false,1", "5s,false,0", "20s,true,0"})
  void aStandardPacketWaitsForAGreedyHopThatIsForeseen(String delay, boolean urgent, int delayed) {
    // Node 1 passes to the north, and is nearer to 2 than 0 is from 25 s on.
    TestNetwork network =
        TestNetwork.omni(new KimonoNet()).set("delay", delay).place(0, 0, -45, 20, 130, 0);
    network.node(1).setVelocity(2, 0);
    byte[] packet = Ipv4.start(MeshAddress.of(0), MeshAddress.of(2), Ipv4.UDP, 0, 8);
    Ipv4.setTos(packet, (urgent ? 32 : 31) << 2);
    network.start().runUntil(10).send(0, 2, packet).runFor(0.5);
    assertThat(network.buffered()).isEqualTo(delayed);
    assertThat(network.counters().containsKey("perimeter")).isEqualTo(delayed == 0);
  }

  @Test
  void withoutAnOracleItFindsThoseWithinTwoHops() {
    TestNetwork network = TestNetwork.omni(new KimonoNet()).placeInRow(4).start().runUntil(30);
    network.setOracle(false);
    assertThat(network.trace(0, 2).nextHops()).containsExactly(1, 2);
    assertThat(network.send(0, 3).drops()).containsExactly(DropReason.NO_LOCATION);
  }

  @Test
  void theCrcCatchesEveryFlippedBitOfAHeaderOrBeacon() {
    TestNetwork network = TestNetwork.omni(new KimonoNet()).placeInRow(2).start().runUntil(5);
    network.trace(0, 1).nextHops();
    assertThat(network.transmissions()).extracting(Transmission::isData).contains(true, false);
    for (Transmission frame : network.transmissions()) {
      assertThat(frame.isData() ? DataHeader.read(frame.bytes()) : Beacon.read(frame.bytes()))
          .isNotNull();
      for (int bit = 0;
          bit < 8 * (frame.isData() ? DataHeader.BYTES : frame.bytes().length);
          bit++) {
        byte[] bytes = frame.bytes().clone();
        bytes[bit / 8] ^= (byte) (1 << bit % 8);
        assertThat(frame.isData() ? DataHeader.read(bytes) : Beacon.read(bytes)).isNull();
      }
    }
    assertThat(
            Crc.append(ByteBuffer.allocate(13).put("123456789".getBytes(StandardCharsets.US_ASCII)))
                .getInt(9))
        .as("CRC-32's check value")
        .isEqualTo(0xcbf43926);
  }
}
