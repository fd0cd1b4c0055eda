package io.skymesh.protocols.aero;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.testkit.TestNetwork;
import io.skymesh.testkit.Transmission;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AeroRpTest {
  private static final byte[] PAYLOAD = {1, 2, 3};

  /** A source, two neighbours of which 1 is nearer, and a destination that none reaches. */
  private static TestNetwork fork() {
    return TestNetwork.omni(new AeroRp()).place(0, 0, 60, 0, 20, 30, 200, 0);
  }

  private static List<Update> updates(TestNetwork network, int from, int to) {
    return network.controlFrames(from).stream()
        .filter(sent -> sent.to() == to)
        .flatMap(sent -> Stream.ofNullable(Update.read(NpFrame.read(sent.bytes()).payload(), 100)))
        .toList();
  }

  @Test
  void timeToInterceptIsTheDistanceBeyondTheRangeOverTheClosingSpeed() {
    Motion target = Motion.between(0, TestNetwork.at(150, 0), TestNetwork.at(150, 0), Nanos.SECOND);
    double sixty = Math.toRadians(60);
    Motion slanting =
        Motion.between(
            0,
            TestNetwork.at(0, 0),
            TestNetwork.at(Math.cos(sixty), Math.sin(sixty)),
            Nanos.SECOND);
    assertThat(slanting.timeToIntercept(target, 100e3, 0)).isCloseTo(100, within(0.5));
    assertThat(slanting.timeToIntercept(target, 160e3, 0)).isZero();
    assertThat(
            Motion.between(0, TestNetwork.at(0, 0), TestNetwork.at(-1, 0), Nanos.SECOND)
                .timeToIntercept(target, 100e3, 0))
        .isInfinite();
  }

  @Test
  void theShortestTimeToInterceptWinsAndAmongStationaryNodesTheShortestDistance() {
    assertThat(fork().start().runUntil(1).trace(0, 3).nextHops()).containsExactly(1);
    TestNetwork network = fork();
    network.node(2).setVelocity(4, 0);
    assertThat(network.start().runUntil(1).trace(0, 3).nextHops()).containsExactly(2);
    assertThat(network.buffered()).isOne();
    assertThat(network.runUntil(20).deliveries()).isEmpty();
    assertThat(network.runUntil(23).deliveries()).containsExactly(3);
  }

  @Test
  void theFerryKeeps400PacketsFor30Seconds() {
    TestNetwork network = TestNetwork.omni(new AeroRp()).place(0, 0, 200, 0).start();
    IntStream.range(0, 401).forEach(_ -> network.send(0, 1));
    assertThat(network.runUntil(29.9).drops()).containsExactly(DropReason.BUFFER_FULL);
    assertThat(network.runUntil(30.1).drops()).hasSize(401).endsWith(DropReason.NO_ROUTE);
  }

  @Test
  void aCongestedNeighbourIsAvoidedUnlessItIsTheDestination() {
    TestNetwork network = fork().set("ferry", 4).start().runUntil(1);
    IntStream.range(0, 3).forEach(_ -> network.send(1, 3));
    assertThat(network.runFor(1).trace(0, 3).nextHops()).containsExactly(2);
    assertThat(network.trace(0, 1).nextHops()).containsExactly(1);
  }

  @Test
  void spreadPacketsTakeEveryHopThatMakesProgress() {
    TestNetwork network = fork().start().runUntil(1);
    IntStream.range(0, 4)
        .forEach(
            spread ->
                network
                    .node(0)
                    .router()
                    .onSendMultipath(3, new Packet(PAYLOAD, Trace.NONE), spread));
    assertThat(
            network.runFor(1).transmissions().stream()
                .filter(sent -> sent.isData() && sent.from() == 0)
                .map(Transmission::to))
        .containsExactly(1, 2, 1, 2);
  }

  @Test
  void aRelayIsTheDefaultNextHopButOnlyOnce() {
    TestNetwork network =
        TestNetwork.omni(new AeroRp())
            .place(0, 0, 80, 0, -10, 0, 160, 0)
            .setMission(List.of(3), List.of(2));
    assertThat(network.start().runUntil(1).trace(0, 3).nextHops()).containsExactly(2, 1, 3);
  }

  @Test
  void anyStationTakesAPacketAndPassesItOverTheGround() {
    TestNetwork network =
        TestNetwork.omni(new AeroRp())
            .place(0, 0, -80, 0, -160, 0, 500, 0)
            .setMission(List.of(2, 3), List.of());
    network.node(2).setBackboneRangeKm(1_000);
    network.node(3).setBackboneRangeKm(1_000);
    assertThat(network.start().runUntil(1).trace(0, 3).nextHops()).containsExactly(1, 2, 3);
    assertThat(network.deliveries()).containsExactly(3);
  }

  @Test
  void beaconsComeTenTimesInTheShortestContactAndNotWhileThereIsData() {
    TestNetwork still = TestNetwork.omni(new AeroRp()).placeInRow(2).start().runUntil(95);
    assertThat(still.controlFrames(0)).hasSize(10);
    assertThat(still.stream(0, 1, 30).controlFrames(0)).hasSize(10);
    // At 10 km/s, a range of 100 km is crossed in 20 s.
    TestNetwork fast = TestNetwork.omni(new AeroRp()).place(0, 0, -90, 0);
    fast.node(1).setVelocity(10, 0);
    assertThat(fast.start().runUntil(18).controlFrames(0)).hasSizeBetween(8, 11);
  }

  @Test
  void withoutBeaconsNeighboursAreFoundBySnooping() {
    TestNetwork network =
        TestNetwork.omni(new AeroRp()).set("beacons", false).placeInRow(3).start().runUntil(20);
    assertThat(network.trace(0, 2).nextHops()).isEmpty();
    assertThat(network.transmissions()).isEmpty();
    network.send(1, 2);
    assertThat(network.runFor(1).deliveries()).containsExactly(2, 2);
  }

  @Test
  void aNeighbourThatHasFlownOutOfReachOrFailedIsLeftOut() {
    TestNetwork network = TestNetwork.omni(new AeroRp()).place(0, 0, 90, 0, 50, 0);
    network.node(1).setVelocity(1, 0);
    assertThat(network.start().runUntil(10.5).trace(0, 1).nextHops()).containsExactly(2, 1);
    TestNetwork failing = fork().start().runUntil(1);
    failing.setAcknowledgements(true);
    failing.node(1).setRadiosOn(false);
    assertThat(failing.trace(0, 3).nextHops()).startsWith(1, 2);
  }

  @Test
  void stealthSendsNoLocationAndNeedsLinkUpdatesForMoreThanOneHop() {
    for (String period : List.of("0s", "10s")) {
      TestNetwork network =
          TestNetwork.omni(new AeroRp())
              .set("stealth", true)
              .set("linkUpdates", period)
              .placeInRow(4)
              .setMission(List.of(0), List.of())
              .start()
              .runUntil(1);
      assertThat(network.trace(1, 2).nextHops()).containsExactly(2);
      assertThat(network.trace(3, 0).nextHops())
          .isEqualTo(period.equals("0s") ? List.of() : List.of(2, 1, 0));
      assertThat(network.transmissions())
          .allMatch(sent -> NpFrame.read(sent.bytes()).sender().motion() == null);
      assertThat(updates(network, 0, RouterContext.BROADCAST))
          .hasSize(period.equals("0s") ? 0 : 1)
          .allMatch(update -> update.legs().isEmpty());
    }
  }

  @Test
  void topologyUpdatesAreCutToTheMtuRebroadcastOnceAndReplaceBeaconsAndOracle() {
    TestNetwork network =
        TestNetwork.omni(new AeroRp())
            .set("beacons", false)
            .set("topologyUpdates", "10s")
            .placeInRow(20)
            .setMission(List.of(0), List.of());
    network.setOracle(false);
    network.start().runUntil(25);
    // 14 legs fit 576 bytes.
    assertThat(updates(network, 19, RouterContext.BROADCAST))
        .extracting(update -> update.legs().size())
        .containsExactlyInAnyOrder(14, 6, 14, 6, 14, 6);
    assertThat(network.transmissions())
        .hasSize(20 * 6)
        .allMatch(sent -> sent.bytes().length <= 576);
    assertThat(network.trace(5, 8).nextHops()).containsExactly(6, 7, 8);
  }

  @Test
  void changesAreGatheredInOneTriggeredUpdateUnlessAPeriodicOneIsNear() {
    TestNetwork network =
        TestNetwork.omni(new AeroRp())
            .set("topologyUpdates", "10s")
            .set("trigger", "3s")
            .placeInRow(4)
            .setMission(List.of(0), List.of())
            .start()
            .runUntil(1);
    network.node(1).moveTo(80, 10);
    network.runUntil(2).node(3).moveTo(240, 10);
    network.runUntil(7).node(2).moveTo(160, 10);
    assertThat(updates(network.runUntil(11), 0, RouterContext.BROADCAST))
        .extracting(
            update ->
                update.timeNs() / Nanos.SECOND
                    + ": "
                    + update.legs().stream().map(Update.Leg::node).toList())
        .containsExactly("0: [0, 1, 2, 3]", "3: [1, 3]", "10: [0, 1, 2, 3]");
  }

  @Test
  void aNeighbourWhoseCopyIsOlderIsHandedTheUpdateOnce() {
    TestNetwork network =
        TestNetwork.omni(new AeroRp())
            .set("linkUpdates", "30s")
            .set("stealth", true)
            .set("beacon", "1s")
            .place(0, 0, 80, 0, 80, 10, 160, 0)
            .setMission(List.of(0), List.of());
    network.start(0, 1, 2).runUntil(5).start(3).runUntil(10);
    assertThat(network.counters()).containsEntry("hand_over", 1);
    assertThat(network.trace(3, 0).nextHops()).containsExactly(1, 0);
  }

  @Test
  void linksStartAndExpireAsForeseenAndOneThatGoesIsWithdrawn() {
    TestNetwork network =
        TestNetwork.omni(new AeroRp())
            .set("linkUpdates", "10s")
            .set("stealth", true)
            .set("beacons", false)
            .place(0, 0, 95.2, 0, -104.8, 0, 0, 50)
            .setMission(List.of(0), List.of());
    network.node(1).setVelocity(1, 0);
    network.node(2).setVelocity(1, 0);
    network.start().runUntil(0.5).node(3).setRadiosOn(false);
    List<Update> updates = updates(network.runUntil(2), 0, RouterContext.BROADCAST);
    assertThat(updates.getFirst().links())
        .filteredOn(link -> link.a() == 0)
        .extracting(
            link ->
                link.b()
                    + ": "
                    + link.startNs() / Nanos.MILLISECOND
                    + "-"
                    + link.expiryNs() / Nanos.MILLISECOND)
        .containsExactly("1: 1-4501", "2: 5001-20001", "3: 1-20001");
    assertThat(updates.getLast().links()).contains(new Update.Link(0, 3, 0, 0, 0));
  }

  @Test
  void dijkstraTakesTheCheapestLinksThatHoldNow() {
    TestNetwork network = TestNetwork.omni(new AeroRp()).placeInRow(4);
    LinkStateTable map = new LinkStateTable(network.node(0).context());
    long end = Nanos.MINUTE;
    Stream.of(
            new Update.Link(0, 3, 0, end, 50),
            new Update.Link(0, 1, 0, 5 * Nanos.SECOND, 10),
            new Update.Link(1, 3, 0, end, 10),
            new Update.Link(0, 2, 10 * Nanos.SECOND, end, 10),
            new Update.Link(2, 3, 0, end, 20))
        .forEach(link -> map.learn(1, link));
    List<Integer> hops = new ArrayList<>();
    for (int timeS : new int[] {0, 5, 10, 60}) {
      network.runUntil(timeS);
      hops.add(map.firstHop(List.of(3)));
    }
    assertThat(hops).containsExactly(1, 3, 2, NextHopSelector.NOBODY);
  }

  @Test
  void updatesSurviveTheirCodecAndGarbageIsRefused() {
    Random random = new Random(4);
    for (int round = 0; round < 200; round++) {
      List<Update.Link> links =
          IntStream.range(0, random.nextInt(90))
              .mapToObj(
                  a ->
                      new Update.Link(
                          a,
                          99,
                          a * Nanos.SECOND,
                          random.nextInt(1 << 30) * Nanos.MILLISECOND,
                          random.nextInt(256)))
              .toList();
      List<Update> fragments =
          Update.split(true, Nanos.SECOND, 0, List.of(), links, 100 + random.nextInt(400));
      assertThat(
              fragments.stream()
                  .flatMap(update -> Update.read(update.bytes(), 100).links().stream()))
          .isEqualTo(links);
      byte[] bytes = fragments.getFirst().bytes();
      assertThat(Update.read(Arrays.copyOf(bytes, random.nextInt(bytes.length)), 100)).isNull();
      assertThat(Update.read(bytes, 99) == null).isEqualTo(!links.isEmpty());
    }
  }
}
