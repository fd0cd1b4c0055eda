package io.skymesh.protocols.tag;

import static io.skymesh.protocols.DirectionalNetworks.assertDelivered;
import static io.skymesh.protocols.DirectionalNetworks.assertDropped;
import static io.skymesh.protocols.DirectionalNetworks.route;
import static io.skymesh.protocols.DirectionalNetworks.shareTopology;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.testkit.TestNetwork;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TagTest {
  private static TestNetwork place(double... xy) {
    return TestNetwork.directional(new Tag()).place(xy);
  }

  @Test
  void greedyTakesTheNeighbourNearestTheDestination() {
    TestNetwork network = place(0, 0, 50, 50, 60, -10, 150, 0).link(0, 1, 3, 2, 0);
    assertDelivered(route(network, 0, 3, 9), 0, 2, 3);
  }

  @Test
  void aVoidIsPassedCounterClockwiseFromTheDestinationsBearing() {
    TestNetwork network =
        place(0, 0, -5, 40, -5, -40, 60, 50, 60, -50, 100, 0).link(0, 1, 3, 5, 4, 2, 0);
    assertDelivered(route(network, 0, 5, 9), 0, 1, 3, 5);
  }

  @Test
  void turnsBackAtTheCircleAndTriesTheOtherWay() {
    // The first circle has a radius of 140 km. Node 2 is 197 km from the destination.
    TestNetwork network =
        place(0, 0, -5, 40, -50, 128, -5, -40, 60, -50, 100, 0).link(2, 1, 0, 3, 4, 5);
    assertDelivered(route(network, 0, 5, 9), 0, 1, 0, 3, 4, 5);
  }

  @Test
  void widensTheCircleWhenBothWaysMeetIt() {
    // Nodes 2 and 4 are 197 km out: beyond the first circle, and inside the second, of 210 km.
    TestNetwork network =
        place(0, 0, -5, 40, -50, 128, -5, -40, -50, -128, 100, 0).link(4, 3, 0, 1, 2, 5);
    assertDelivered(route(network, 0, 5, 99), 0, 1, 0, 3, 0, 1, 2, 5);
  }

  @Test
  void changesFaceWhereAnEdgePassesCloserToTheDestination() {
    // No node of the triangle is closer than the source, and the way on is outside it.
    TestNetwork network =
        place(0, 0, 40, 110, 40, -110, 100, 0, 130, 120).link(0, 1, 2, 0).link(1, 4, 3);
    assertDelivered(route(network, 0, 3, 99), 0, 1, 4, 3);
  }

  @Test
  void passesItsStartWithoutGivingUpUntilItRepeatsItsFirstEdge() {
    TestNetwork network = place(0, 0, -5, 20, -20, 0, -5, -20, 100, 0).link(1, 0, 2).link(0, 3);
    assertDropped(route(network, 0, 4, 99), DropReason.NO_ROUTE, 0, 1, 0, 2, 0, 3, 0);
  }

  @Test
  void theHopLimitAllowsExactlySoManyHops() {
    TestNetwork network = place(0, 0, 10, 0, 20, 0, 30, 0).link(0, 1, 2, 3);
    assertDelivered(route(network, 0, 3, 3), 0, 1, 2, 3);
    assertDropped(route(network, 0, 3, 2), DropReason.HOP_LIMIT, 0, 1, 2);
  }

  @Test
  void awarenessAvoidsADeadEndThatGreedyWouldEnter() {
    assertDelivered(route(deadEnd(new TagUnaware()), 0, 5, 99), 0, 1, 0, 2, 3, 4, 5);
    assertDelivered(route(deadEnd(new Tag()), 0, 5, 99), 0, 2, 3, 4, 5);
  }

  private static TestNetwork deadEnd(RoutingProtocol protocol) {
    return shareTopology(
        TestNetwork.directional(protocol)
            .place(0, 0, 60, 0, 30, 50, 110, 70, 170, 40, 200, 0)
            .link(1, 0, 2, 3, 4, 5));
  }

  @Test
  void anAwareHopMustAdvanceSoThatAWrongOpinionMakesNoLoop() {
    // Node 0 believes in 1-2, which does not exist. Node 1 is further from the destination than it
    // is.
    TestNetwork network =
        shareTopology(place(0, 0, -10, 40, 90, 40, 50, -40, 100, 0).link(1, 0, 3).link(1, 2, 4));
    network.cut(1, 2);
    assertDelivered(route(network.link(3, 4), 0, 4, 99), 0, 3, 4);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void awarenessChoosesTheWayRoundAndACircleThatHoldsIt(int mirror) {
    // Both ways start with node 1. The way on is then the left hand's, through node 3, 197 km out.

    double[] xy = {0, 0, -10, 0, -15, -30 * mirror, -50, 128 * mirror, 100, 0, 60, 90 * mirror};
    TestNetwork aware = place(xy);
    TestNetwork unaware = TestNetwork.directional(new TagUnaware()).place(xy);
    for (TestNetwork network : List.of(aware, unaware)) {
      shareTopology(network.link(0, 1, 2).link(1, 3, 5, 4));
    }
    assertDelivered(route(aware, 0, 4, 99), 0, 1, 3, 5, 4);
    assertThat(route(unaware, 0, 4, 99).path()).contains(2);
  }

  /** A void, whose face leads from the local minimum 0 over 1, 2, 3 and 4 to 5. */
  private static TestNetwork aroundAVoid() {
    return place(0, 0, -5, 30, -10, 60, 20, 90, 70, 60, 100, 0, -20, 95)
        .link(0, 1, 2, 3, 4, 5)
        .link(2, 6, 3);
  }

  @Test
  void aLinkThatIsNewerThanTheSnapshotIsNotFollowed() {
    TestNetwork network = aroundAVoid();
    network.beforeEachHop(hops -> network.link(hops == 2 ? new int[] {3, 1} : new int[0]));
    assertDelivered(route(network, 0, 5, 99), 0, 1, 2, 3, 4, 5);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aLinkThatHasGoneIsBridgedByAViaPointWhetherOrNotTheFrameWasQueued(int cutAtHop) {
    TestNetwork network = aroundAVoid();
    network.beforeEachHop(
        hops -> {
          if (hops == cutAtHop) {
            network.cut(2, 3);
          }
        });
    // A fresh start at node 2 would lead back to node 0, which is nearer the destination than node
    // 6.
    assertDelivered(route(network, 0, 5, 6), 0, 1, 2, 6, 3, 4, 5);
  }

  @Test
  void aStalePositionIsReplacedByOneFromACommunity() {
    // The source takes node 4 to be at the lone node 5, in the middle of the triangle 0-1-2.
    double[] xy = {0, 0, 100, 60, 100, -60, 180, 90, 260, 90, 60, 0};
    TestNetwork uninformed = place(xy);
    TestNetwork informed = TestNetwork.directional(new TagUnaware()).place(xy);
    for (TestNetwork network : List.of(uninformed, informed)) {
      network.link(0, 1, 2, 0).link(1, 3, 4).node(4).setOraclePosition(network.node(5).position());
    }
    assertThat(route(uninformed, 0, 4, 99).dropReason()).isEqualTo(DropReason.NO_ROUTE);
    assertDelivered(route(shareTopology(informed), 0, 4, 99), 0, 1, 3, 4);
  }
}
