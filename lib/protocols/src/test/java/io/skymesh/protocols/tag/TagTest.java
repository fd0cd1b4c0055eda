package io.skymesh.protocols.tag;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.TestNet;
import io.skymesh.protocols.TestNet.Journey;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TagTest {
  private static TestNet place(double... xy) {
    return TestNet.place(xy);
  }

  @Test
  void greedyTakesTheNeighbourNearestTheDestination() {
    TestNet net = place(0, 0, 50, 50, 60, -10, 150, 0).chain(0, 1, 3, 2, 0);
    assertThat(net.send(new Tag(), 0, 3, 9)).isEqualTo(new Journey(List.of(0, 2, 3), null));
  }

  @Test
  void aVoidIsPassedCounterClockwiseFromTheDestinationsBearing() {
    TestNet net = place(0, 0, -5, 40, -5, -40, 60, 50, 60, -50, 100, 0).chain(0, 1, 3, 5, 4, 2, 0);
    assertThat(net.send(new Tag(), 0, 5, 9).path()).containsExactly(0, 1, 3, 5);
  }

  @Test
  void turnsBackAtTheCircleAndTriesTheOtherWay() {
    // The first circle has a radius of 140 km. Node 2 is 197 km from the destination.
    TestNet net = place(0, 0, -5, 40, -50, 128, -5, -40, 60, -50, 100, 0).chain(2, 1, 0, 3, 4, 5);
    assertThat(net.send(new Tag(), 0, 5, 9).path()).containsExactly(0, 1, 0, 3, 4, 5);
  }

  @Test
  void widensTheCircleWhenBothWaysMeetIt() {
    // Nodes 2 and 4 are 197 km out: beyond the first circle, and inside the second, of 210 km.
    TestNet net = place(0, 0, -5, 40, -50, 128, -5, -40, -50, -128, 100, 0).chain(4, 3, 0, 1, 2, 5);
    assertThat(net.send(new Tag(), 0, 5, 99).path()).containsExactly(0, 1, 0, 3, 0, 1, 2, 5);
  }

  @Test
  void changesFaceWhereAnEdgePassesCloserToTheDestination() {
    // No node of the triangle is closer than the source, and the way on is outside it.
    TestNet net = place(0, 0, 40, 110, 40, -110, 100, 0, 130, 120).chain(0, 1, 2, 0).chain(1, 4, 3);
    assertThat(net.send(new Tag(), 0, 3, 99)).isEqualTo(new Journey(List.of(0, 1, 4, 3), null));
  }

  @Test
  void passesItsStartWithoutGivingUpUntilItRepeatsItsFirstEdge() {
    TestNet net = place(0, 0, -5, 20, -20, 0, -5, -20, 100, 0).chain(1, 0, 2).chain(0, 3);
    assertThat(net.send(new Tag(), 0, 4, 99))
        .isEqualTo(new Journey(List.of(0, 1, 0, 2, 0, 3, 0), DropReason.NO_ROUTE));
  }

  @Test
  void theHopLimitAllowsExactlySoManyHops() {
    TestNet net = place(0, 0, 10, 0, 20, 0, 30, 0).chain(0, 1, 2, 3);
    assertThat(net.send(new Tag(), 0, 3, 3).dropped()).isNull();
    assertThat(net.send(new Tag(), 0, 3, 2))
        .isEqualTo(new Journey(List.of(0, 1, 2), DropReason.HOP_LIMIT));
  }

  @Test
  void awarenessAvoidsADeadEndThatGreedyWouldEnter() {
    TestNet net =
        place(0, 0, 60, 0, 30, 50, 110, 70, 170, 40, 200, 0).chain(1, 0, 2, 3, 4, 5).known();
    assertThat(net.send(new TagUnaware(), 0, 5, 99).path()).containsExactly(0, 1, 0, 2, 3, 4, 5);
    assertThat(net.send(new Tag(), 0, 5, 99).path()).containsExactly(0, 2, 3, 4, 5);
  }

  @Test
  void anAwareHopMustAdvanceSoThatAWrongOpinionMakesNoLoop() {
    // Node 0 believes in 1-2, which does not exist. Node 1 is further from the destination than it
    // is.
    TestNet net =
        place(0, 0, -10, 40, 90, 40, 50, -40, 100, 0).chain(1, 0, 3).chain(1, 2, 4).known();
    net.cut(1, 2);
    assertThat(net.chain(3, 4).send(new Tag(), 0, 4, 99).path()).containsExactly(0, 3, 4);
  }

  @Test
  void awarenessChoosesTheWayRoundAndACircleThatHoldsIt() {
    // Both ways start with node 1. The way on is then the left hand's, through node 3, 197 km out.
    TestNet net =
        place(0, 0, -10, 0, -15, -30, -50, 128, 100, 0, 60, 90)
            .chain(0, 1, 2)
            .chain(1, 3, 5, 4)
            .known();
    TestNet mirrored =
        place(0, 0, -10, 0, -15, 30, -50, -128, 100, 0, 60, -90)
            .chain(0, 1, 2)
            .chain(1, 3, 5, 4)
            .known();
    for (TestNet each : List.of(net, mirrored)) {
      assertThat(each.send(new Tag(), 0, 4, 99).path()).containsExactly(0, 1, 3, 5, 4);
      assertThat(each.send(new TagUnaware(), 0, 4, 99).path()).contains(2);
    }
  }

  /** A void, whose face leads from the local minimum 0 over 1, 2, 3 and 4 to 5. */
  private static TestNet aroundAVoid() {
    return place(0, 0, -5, 30, -10, 60, 20, 90, 70, 60, 100, 0, -20, 95)
        .chain(0, 1, 2, 3, 4, 5)
        .chain(2, 6, 3);
  }

  @Test
  void aLinkThatIsNewerThanTheSnapshotIsNotFollowed() {
    TestNet net = aroundAVoid();
    net.beforeHop(hops -> net.chain(hops == 2 ? new int[] {3, 1} : new int[0]));
    assertThat(net.send(new Tag(), 0, 5, 99).path()).containsExactly(0, 1, 2, 3, 4, 5);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aLinkThatHasGoneIsBridgedByAViaPointWhetherOrNotTheFrameWasQueued(int cutAtHop) {
    TestNet net = aroundAVoid();
    net.beforeHop(
        hops -> {
          if (hops == cutAtHop) {
            net.cut(2, 3);
          }
        });
    // A fresh start at node 2 would lead back to node 0, which is nearer the destination than node
    // 6.
    assertThat(net.send(new Tag(), 0, 5, 6))
        .isEqualTo(new Journey(List.of(0, 1, 2, 6, 3, 4, 5), null));
  }

  @Test
  void aStalePositionIsReplacedByOneFromACommunity() {
    // The source takes node 4 to be at the lone node 5, in the middle of the triangle 0-1-2.
    double[] xy = {0, 0, 100, 60, 100, -60, 180, 90, 260, 90, 60, 0};
    TestNet blind = place(xy).chain(0, 1, 2, 0).chain(1, 3, 4).mislocate(4, 5);
    assertThat(blind.send(new Tag(), 0, 4, 99).dropped()).isEqualTo(DropReason.NO_ROUTE);
    assertThat(blind.known().send(new TagUnaware(), 0, 4, 99).path()).containsExactly(0, 1, 3, 4);
  }
}
