package io.skymesh.protocols.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.testkit.PacketTrace;
import io.skymesh.testkit.TestNetwork;
import io.skymesh.testkit.Transmission;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of Fu's chapter 4 and section 5.1.3. */
class MeshInTheSkyTest {
  private static TestNetwork mesh() {
    return TestNetwork.omni(new MeshInTheSky());
  }

  /**
   * Mesh points 0 and 1, 300 km apart; 2 and 3 are members of the first, and 4 and 5 of the second.
   */
  private static TestNetwork twoClusters(TestNetwork network, double backboneKm) {
    network.place(0, 0, 300, 0, 30, 0, 110, 0, 190, 0, 270, 0);
    for (int point = 0; point < 2; point++) {
      network.node(point).setBackboneRangeKm(backboneKm);
      network.node(point).setRangeKm(180);
    }
    return network.start().runUntil(5);
  }

  private static long requestsPassedBy(TestNetwork network, int node, int cluster) {
    return network.controlFrames(node).stream()
        .map(Transmission::bytes)
        .filter(bytes -> bytes[0] == 0x45 && bytes[28] == 1)
        .filter(
            bytes ->
                LocationExtension.read(ByteBuffer.wrap(bytes).position(52)).cluster() == cluster)
        .count();
  }

  private static int clusterOf(TestNetwork network, int node) {
    return LocationExtension.read(
            ByteBuffer.wrap(network.controlFrames(node).getLast().bytes()).position(48))
        .cluster();
  }

  @Test
  void meshPointsSendClusterMessagesInPlaceOfHellos() {
    List<Ccm> messages =
        twoClusters(mesh(), 350).controlFrames(0).stream()
            .filter(frame -> !frame.onBackbone())
            .map(frame -> Ccm.read(frame.bytes()))
            .toList();
    assertThat(messages).hasSizeBetween(5, 7).doesNotContainNull();
    assertThat(messages.getLast().associated()).containsExactly(1);
    assertThat(messages.getLast().location().position().distanceM(TestNetwork.at(0, 0)))
        .isLessThan(0.01);
  }

  @Test
  void aNodeJoinsTheStrongestClusterAndLeavesWhenItsMessagesStop() {
    TestNetwork network = twoClusters(mesh(), 350);
    network.node(3).moveTo(140, 0);
    assertThat(clusterOf(network.runFor(3.1), 3)).isZero();
    network.node(0).setRadiosOn(false);
    assertThat(clusterOf(network.runFor(3.1), 3)).isOne();
    network.node(1).setRadiosOn(false);
    assertThat(clusterOf(network.runFor(3.1), 3)).isEqualTo(LocationExtension.NO_CLUSTER);
  }

  @Test
  void aRequestEntersAnAssociatedClusterOnlyThroughItsMeshPoint() {
    TestNetwork network =
        twoClusters(mesh().set("expandingRing", false), 350).send(2, 99).runFor(1);
    assertThat(requestsPassedBy(network, 3, 0)).isOne();
    assertThat(requestsPassedBy(network, 4, 0)).isZero();
    assertThat(requestsPassedBy(network, 4, 1)).isOne();
    assertThat(requestsPassedBy(network.runFor(3), 2, LocationExtension.NO_CLUSTER))
        .as("a retry")
        .isOne();
  }

  @Test
  void withoutTheBackboneOrClustersEveryNodePassesItOn() {
    TestNetwork apart = twoClusters(mesh().set("expandingRing", false), 200);
    assertThat(apart.trace(2, 5).nextHops()).containsExactly(3, 4, 5);
    TestNetwork flat =
        twoClusters(mesh().set("expandingRing", false).set("clusters", false), 350)
            .send(2, 99)
            .runFor(1);
    assertThat(requestsPassedBy(flat, 4, LocationExtension.NO_CLUSTER)).isOne();
  }

  @Test
  void aMeshPointThatCannotBeAnsweredIsNoNextHop() {
    assertThat(twoClusters(mesh(), 350).trace(3, 0).nextHops()).containsExactly(2, 0);
  }

  @Test
  void meshPointsReachEachOtherWithoutAsking() {
    TestNetwork network = mesh().place(0, 0, 300, 0, 600, 0, 900, 0);
    IntStream.range(0, 4).forEach(point -> network.node(point).setBackboneRangeKm(350));
    assertThat(network.start().runUntil(6).trace(0, 3).nextHops()).containsExactly(1, 2, 3);
    assertThat(network.dataFrames()).allMatch(Transmission::onBackbone);
    assertThat(network.counters()).containsOnlyKeys("ccm");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRelayKeepsAPacketWhoseLinkHasFailed(boolean buffer) {
    TestNetwork network = mesh().set("buffer", buffer).placeInRow(4).start().stream(0, 3, 3);
    network.setAcknowledgements(true);
    network.node(3).setRadiosOn(false);
    network.send(0, 3).runFor(3).node(3).setRadiosOn(true);
    assertThat(network.runFor(5).deliveries()).hasSize(buffer ? 31 : 30);
    assertThat(network.counters().get("kept_link_failure")).isEqualTo(buffer ? 1 : null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"expiry", "no_route", "route_error"})
  void aRelayKeepsAPacketThatComesWhenItsRouteHasGone(String trigger) {
    TestNetwork network = mesh().placeInRow(5).start().stream(0, 4, 3);
    byte[] frame = network.dataFrames().stream().findFirst().orElseThrow().bytes();
    if (trigger.equals("route_error")) {
      network.node(2).router().onLinkFailure(3);
    }
    network.runFor(Map.of("route_error", 0.1, "expiry", 8.0, "no_route", 30.0).get(trigger));
    PacketTrace late = network.node(1).receiveData(0, frame);
    assertThat(network.runFor(2).deliveries()).hasSize(31);
    assertThat(late.deliveredPayload()).containsExactly(1, 2, 3);
    assertThat(late.path()).endsWith(4);
    assertThat(network.counters()).containsEntry("kept_" + trigger, 1);
  }

  @Test
  void afterTheLastRetryAPacketMovesTowardsItsDestinationsLastPlace() {
    TestNetwork network =
        mesh()
            .set("retries", 0)
            .set("expandingRing", false)
            .place(0, 0, 80, 0, 160, 0, -80, 0)
            .start()
            .stream(0, 2, 1);
    network.node(2).setRadiosOn(false);
    network.runFor(5).clearHistory();
    network.send(0, 2).runFor(20);
    assertThat(network.dataFrames()).extracting(Transmission::to).containsExactly(1);
    assertThat(network.counters()).containsKey("kept_retries");
    assertThat(network.buffered()).isOne();
    assertThat(network.runFor(20).drops()).containsExactly(DropReason.NO_ROUTE);
  }

  @Test
  void withNoPlaceKnownItMovesToAnotherCluster() {
    TestNetwork network =
        twoClusters(mesh().set("retries", 0).set("expandingRing", false), 350)
            .send(3, 99)
            .runFor(3);
    assertThat(network.dataFrames()).extracting(Transmission::to).containsExactly(4);
    assertThat(network.runFor(100).drops()).containsExactly(DropReason.NO_ROUTE);
  }
}
