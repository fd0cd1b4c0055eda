package io.skymesh.protocols.aero;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.Stage;
import io.skymesh.protocols.routing.Packet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AeroRpTest {
  private static Stage mission(
      Stage stage, int nodes, List<Integer> stations, List<Integer> relays) {
    stage.mission = new Mission(nodes, stations, relays, List.of(), List.of(), List.of());
    return stage;
  }

  /** A source, two neighbours of which 1 is nearer, and a destination that none reaches. */
  private static Stage fork(String... settings) {
    return new Stage(new AeroRp(), settings).place(0, 0, 60, 0, 20, 30, 200, 0);
  }

  private static List<Update> updates(Stage stage, int from, int to) {
    return stage.control(from).stream()
        .filter(sent -> sent.to() == to)
        .flatMap(sent -> Stream.ofNullable(Update.read(NpFrame.read(sent.bytes()).payload(), 100)))
        .toList();
  }

  @Test
  void timeToInterceptIsTheDistanceBeyondTheRangeOverTheClosingSpeed() {
    Motion target = Motion.between(0, Stage.at(150, 0), Stage.at(150, 0), Nanos.SECOND);
    double sixty = Math.toRadians(60);
    Motion slanting =
        Motion.between(0, Stage.at(0, 0), Stage.at(Math.cos(sixty), Math.sin(sixty)), Nanos.SECOND);
    assertThat(slanting.timeToIntercept(target, 100e3, 0)).isCloseTo(100, within(0.5));
    assertThat(slanting.timeToIntercept(target, 160e3, 0)).isZero();
    assertThat(
            Motion.between(0, Stage.at(0, 0), Stage.at(-1, 0), Nanos.SECOND)
                .timeToIntercept(target, 100e3, 0))
        .isInfinite();
  }

  @Test
  void theSoonestWinsAndFerriesThePacketAndAmongTheStillTheNearest() {
    assertThat(fork().start().runTo(1).trace(0, 3)).containsExactly(1);
    Stage stage = fork();
    stage.node(2).eastKmPerS = 4;
    assertThat(stage.start().runTo(1).trace(0, 3)).containsExactly(2);
    assertThat(stage.buffered()).isOne();
    assertThat(stage.runTo(20).delivered).isEmpty();
    assertThat(stage.runTo(23).delivered).containsExactly(3);
  }

  @Test
  void theFerryKeeps400PacketsFor30Seconds() {
    Stage stage = new Stage(new AeroRp()).place(0, 0, 200, 0).start();
    IntStream.range(0, 401).forEach(_ -> stage.send(0, 1));
    assertThat(stage.runTo(29.9).dropped).containsExactly(DropReason.BUFFER_FULL);
    assertThat(stage.runTo(30.1).dropped).hasSize(401).endsWith(DropReason.NO_ROUTE);
  }

  @Test
  void aCongestedNeighbourIsAvoidedUnlessItIsTheDestination() {
    Stage stage = fork("ferry=4").start().runTo(1);
    IntStream.range(0, 3).forEach(_ -> stage.send(1, 3));
    assertThat(stage.run(1).trace(0, 3)).containsExactly(2);
    assertThat(stage.trace(0, 1)).containsExactly(1);
  }

  @Test
  void spreadPacketsTakeEveryHopThatMakesProgress() {
    Stage stage = fork().start().runTo(1);
    IntStream.range(0, 4)
        .forEach(
            spread ->
                stage
                    .node(0)
                    .router
                    .onSendMultipath(3, new Packet(Stage.PAYLOAD, Trace.NONE), spread));
    assertThat(
            stage.run(1).sent.stream()
                .filter(sent -> sent.data() && sent.from() == 0)
                .map(Stage.Sent::to))
        .containsExactly(1, 2, 1, 2);
  }

  @Test
  void aRelayIsTheDefaultNextHopButOnlyOnce() {
    Stage stage =
        mission(
            new Stage(new AeroRp()).place(0, 0, 80, 0, -10, 0, 160, 0), 4, List.of(3), List.of(2));
    assertThat(stage.start().runTo(1).trace(0, 3)).containsExactly(2, 1, 3);
  }

  @Test
  void anyStationTakesAPacketAndPassesItOverTheGround() {
    Stage stage =
        mission(
            new Stage(new AeroRp()).place(0, 0, -80, 0, -160, 0, 500, 0),
            4,
            List.of(2, 3),
            List.of());
    stage.node(2).backboneKm = 1_000;
    stage.node(3).backboneKm = 1_000;
    assertThat(stage.start().runTo(1).trace(0, 3)).containsExactly(1, 2, 3);
    assertThat(stage.delivered).containsExactly(3);
  }

  @Test
  void beaconsComeTenTimesInTheShortestContactAndNotWhileThereIsData() {
    Stage still = new Stage(new AeroRp()).row(2).start().runTo(95);
    assertThat(still.control(0)).hasSize(10);
    assertThat(still.stream(0, 1, 30).control(0)).hasSize(10);
    // At 10 km/s, a range of 100 km is crossed in 20 s.
    Stage fast = new Stage(new AeroRp()).place(0, 0, -90, 0);
    fast.node(1).eastKmPerS = 10;
    assertThat(fast.start().runTo(18).control(0)).hasSizeBetween(8, 11);
  }

  @Test
  void withoutBeaconsNeighboursAreFoundBySnooping() {
    Stage stage = new Stage(new AeroRp(), "beacons=false").row(3).start().runTo(20);
    assertThat(stage.trace(0, 2)).isEmpty();
    assertThat(stage.sent).isEmpty();
    stage.node(1).router.onSend(2, new Packet(Stage.PAYLOAD, Trace.NONE));
    assertThat(stage.run(1).delivered).containsExactly(2, 2);
  }

  @Test
  void aNeighbourThatHasFlownOutOfReachOrFailedIsLeftOut() {
    Stage stage = new Stage(new AeroRp()).place(0, 0, 90, 0, 50, 0);
    stage.node(1).eastKmPerS = 1;
    assertThat(stage.start().runTo(10.5).trace(0, 1)).containsExactly(2, 1);
    Stage failing = fork().start().runTo(1);
    failing.feedback = true;
    failing.node(1).dead = true;
    assertThat(failing.trace(0, 3)).startsWith(1, 2);
  }

  @Test
  void stealthSendsNoLocationAndNeedsLinkUpdatesForMoreThanOneHop() {
    for (String period : List.of("0s", "10s")) {
      Stage stage =
          mission(
                  new Stage(new AeroRp(), "stealth=true", "linkUpdates=" + period).row(4),
                  4,
                  List.of(0),
                  List.of())
              .start()
              .runTo(1);
      assertThat(stage.trace(1, 2)).containsExactly(2);
      assertThat(stage.trace(3, 0)).isEqualTo(period.equals("0s") ? List.of() : List.of(2, 1, 0));
      assertThat(stage.sent).allMatch(sent -> NpFrame.read(sent.bytes()).sender().motion() == null);
      assertThat(updates(stage, 0, Stage.ALL)).allMatch(update -> update.legs().isEmpty());
    }
  }

  @Test
  void topologyUpdatesAreCutToTheMtuRebroadcastOnceAndReplaceBeaconsAndOracle() {
    Stage stage =
        mission(
            new Stage(new AeroRp(), "beacons=false", "topologyUpdates=10s").row(20),
            20,
            List.of(0),
            List.of());
    stage.oracle = false;
    stage.start().runTo(25);
    // 14 legs fit 576 bytes.
    assertThat(updates(stage, 19, Stage.ALL))
        .extracting(update -> update.legs().size())
        .containsExactlyInAnyOrder(14, 6, 14, 6, 14, 6);
    assertThat(stage.sent).hasSize(20 * 6).allMatch(sent -> sent.bytes().length <= 576);
    assertThat(stage.trace(5, 8)).containsExactly(6, 7, 8);
  }

  @Test
  void changesAreGatheredInOneTriggeredUpdateUnlessAPeriodicOneIsNear() {
    Stage stage =
        mission(
                new Stage(new AeroRp(), "topologyUpdates=10s", "trigger=3s").row(4),
                4,
                List.of(0),
                List.of())
            .start()
            .runTo(1);
    stage.node(1).yKm = 10;
    stage.runTo(2).node(3).yKm = 10;
    stage.runTo(7).node(2).yKm = 10;
    assertThat(updates(stage.runTo(11), 0, Stage.ALL))
        .extracting(
            update ->
                update.timeNs() / Nanos.SECOND
                    + ": "
                    + update.legs().stream().map(Update.Leg::node).toList())
        .containsExactly("0: [0, 1, 2, 3]", "3: [1, 3]", "10: [0, 1, 2, 3]");
  }

  @Test
  void aNeighbourWhoseCopyIsOlderIsHandedTheUpdateOnce() {
    Stage stage =
        mission(
            new Stage(new AeroRp(), "linkUpdates=30s", "stealth=true", "beacon=1s")
                .place(0, 0, 80, 0, 80, 10, 160, 0),
            4,
            List.of(0),
            List.of());
    stage.start(0, 1, 2).runTo(5).start(3).runTo(10);
    assertThat(stage.counts).containsEntry("hand_over", 1);
    assertThat(stage.trace(3, 0)).containsExactly(1, 0);
  }

  @Test
  void linksStartAndExpireAsForeseenAndOneThatGoesIsWithdrawn() {
    Stage stage =
        mission(
            new Stage(new AeroRp(), "linkUpdates=10s", "stealth=true", "beacons=false")
                .place(0, 0, 95.2, 0, -104.8, 0, 0, 50),
            4,
            List.of(0),
            List.of());
    stage.node(1).eastKmPerS = 1;
    stage.node(2).eastKmPerS = 1;
    stage.start().runTo(0.5).node(3).dead = true;
    List<Update> updates = updates(stage.runTo(2), 0, Stage.ALL);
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
    Stage stage = new Stage(new AeroRp()).row(4);
    LinkMap map = new LinkMap(stage.node(0));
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
      stage.runTo(timeS);
      hops.add(map.firstHop(List.of(3)));
    }
    assertThat(hops).containsExactly(1, 3, 2, NextHops.NOBODY);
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
          Update.cut(true, Nanos.SECOND, 0, List.of(), links, 100 + random.nextInt(400));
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
