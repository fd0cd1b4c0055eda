package io.skymesh.protocols.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.protocols.Stage;
import io.skymesh.protocols.routing.Packet;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of Fu's chapter 4 and section 5.1.3. */
class MeshInTheSkyTest {
  private static Stage stage(String... settings) {
    return new Stage(new MeshInTheSky(), settings);
  }

  /**
   * Mesh points 0 and 1, 300 km apart; 2 and 3 are members of the first, and 4 and 5 of the second.
   */
  private static Stage twoClusters(double backboneKm, String... settings) {
    Stage stage = stage(settings).place(0, 0, 300, 0, 30, 0, 110, 0, 190, 0, 270, 0);
    for (int point = 0; point < 2; point++) {
      stage.node(point).backboneKm = backboneKm;
      stage.node(point).rangeKm = 180;
    }
    return stage.start().runTo(5);
  }

  private static long requestsPassedBy(Stage stage, int node, int cluster) {
    return stage.control(node).stream()
        .map(Stage.Sent::bytes)
        .filter(bytes -> bytes[0] == 0x45 && bytes[28] == 1)
        .filter(bytes -> Whereabouts.read(ByteBuffer.wrap(bytes).position(52)).cluster() == cluster)
        .count();
  }

  private static int clusterOf(Stage stage, int node) {
    return Whereabouts.read(ByteBuffer.wrap(stage.control(node).getLast().bytes()).position(48))
        .cluster();
  }

  @Test
  void meshPointsSendClusterMessagesInPlaceOfHellos() {
    List<Ccm> messages =
        twoClusters(350).control(0).stream()
            .filter(frame -> !frame.onBackbone())
            .map(frame -> Ccm.read(frame.bytes()))
            .toList();
    assertThat(messages).hasSizeBetween(5, 7).doesNotContainNull();
    assertThat(messages.getLast().associated()).containsExactly(1);
    assertThat(messages.getLast().whereabouts().position().distanceM(Stage.at(0, 0)))
        .isLessThan(0.01);
  }

  @Test
  void aNodeJoinsTheStrongestClusterAndLeavesWhenItsMessagesStop() {
    Stage stage = twoClusters(350);
    stage.node(3).xKm = 140;
    assertThat(clusterOf(stage.run(3.1), 3)).isZero();
    stage.node(0).dead = true;
    assertThat(clusterOf(stage.run(3.1), 3)).isOne();
    stage.node(1).dead = true;
    assertThat(clusterOf(stage.run(3.1), 3)).isEqualTo(Whereabouts.NO_CLUSTER);
  }

  @Test
  void aRequestEntersAnAssociatedClusterOnlyThroughItsMeshPoint() {
    Stage stage = twoClusters(350, "expandingRing=false").send(2, 99).run(1);
    assertThat(requestsPassedBy(stage, 3, 0)).isOne();
    assertThat(requestsPassedBy(stage, 4, 0)).isZero();
    assertThat(requestsPassedBy(stage, 4, 1)).isOne();
    assertThat(requestsPassedBy(stage.run(3), 2, Whereabouts.NO_CLUSTER)).as("a retry").isOne();
  }

  @Test
  void withoutTheBackboneOrClustersEveryNodePassesItOn() {
    Stage apart = twoClusters(200, "expandingRing=false");
    assertThat(apart.trace(2, 5)).containsExactly(3, 4, 5);
    Stage flat = twoClusters(350, "expandingRing=false", "clusters=false").send(2, 99).run(1);
    assertThat(requestsPassedBy(flat, 4, Whereabouts.NO_CLUSTER)).isOne();
  }

  @Test
  void aMeshPointThatCannotBeAnsweredIsNoNextHop() {
    assertThat(twoClusters(350).trace(3, 0)).containsExactly(2, 0);
  }

  @Test
  void meshPointsReachEachOtherWithoutAsking() {
    Stage stage = stage().place(0, 0, 300, 0, 600, 0, 900, 0);
    IntStream.range(0, 4).forEach(point -> stage.node(point).backboneKm = 350);
    assertThat(stage.start().runTo(6).trace(0, 3)).containsExactly(1, 2, 3);
    assertThat(stage.sent.stream().filter(Stage.Sent::data)).allMatch(Stage.Sent::onBackbone);
    assertThat(stage.counts).containsOnlyKeys("ccm");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRelayKeepsAPacketWhoseLinkHasFailed(boolean buffer) {
    Stage stage = stage("buffer=" + buffer).row(4).start().stream(0, 3, 3);
    stage.feedback = true;
    stage.node(3).dead = true;
    stage.send(0, 3).run(3).node(3).dead = false;
    assertThat(stage.run(5).delivered).hasSize(buffer ? 31 : 30);
    assertThat(stage.counts.get("kept_link_failure")).isEqualTo(buffer ? 1 : null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"expiry", "no_route", "route_error"})
  void aRelayKeepsAPacketThatComesWhenItsRouteHasGone(String trigger) {
    Stage stage = stage().row(5).start().stream(0, 4, 3);
    byte[] frame = stage.sent.stream().filter(Stage.Sent::data).findFirst().orElseThrow().bytes();
    if (trigger.equals("route_error")) {
      stage.node(2).router.onLinkFailure(3);
    }
    stage.run(Map.of("route_error", 0.1, "expiry", 8.0, "no_route", 30.0).get(trigger));
    stage.node(1).router.onData(0, new Packet(frame, Trace.NONE));
    assertThat(stage.run(2).delivered).hasSize(31);
    assertThat(stage.counts).containsEntry("kept_" + trigger, 1);
  }

  @Test
  void afterTheLastRetryAPacketMovesTowardsItsDestinationsLastPlace() {
    Stage stage =
        stage("retries=0", "expandingRing=false").place(0, 0, 80, 0, 160, 0, -80, 0).start().stream(
            0, 2, 1);
    stage.node(2).dead = true;
    stage.run(5).sent.clear();
    stage.send(0, 2).run(20);
    assertThat(stage.sent.stream().filter(Stage.Sent::data))
        .extracting(Stage.Sent::to)
        .containsExactly(1);
    assertThat(stage.counts).containsKey("kept_retries");
    assertThat(stage.buffered()).isOne();
    assertThat(stage.run(20).dropped).containsExactly(DropReason.NO_ROUTE);
  }

  @Test
  void withNoPlaceKnownItMovesToAnotherCluster() {
    Stage stage = twoClusters(350, "retries=0", "expandingRing=false").send(3, 99).run(3);
    assertThat(stage.sent.stream().filter(Stage.Sent::data))
        .extracting(Stage.Sent::to)
        .containsExactly(4);
    assertThat(stage.run(100).dropped).containsExactly(DropReason.NO_ROUTE);
  }
}
