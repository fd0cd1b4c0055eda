package io.skymesh.node.model.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.skymesh.api.traffic.schedule.TrafficModels;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.NodeFixture;
import java.util.List;
import org.junit.jupiter.api.Test;

class FlowSenderTest {
  private static final long MS = Nanos.MILLISECOND;
  private static final Flow FLOW = TrafficModels.defaultFlow(0, 0, 1, 500 * MS, 100 * MS, 72);

  private static NodeFixture node(String routing, List<Flow> flows, long fromNs) {
    return new NodeFixture(
        NodeFixture.omniConfig(routing, NetworkSpec.Location.LEARNED, 0), 0, flows, fromNs);
  }

  @Test
  void aRestartedDaemonGoesOnWithTheFlowsNextPacket() {
    NodeFixture node = node("direct", List.of(FLOW), 250 * MS);
    node.runUntil(Nanos.SECOND);
    assertThat(node.frames)
        .extracting(frame -> frame.trace().sentNs(), frame -> Ipv4.id(frame.bytes()))
        .containsExactly(tuple(300 * MS, 3), tuple(400 * MS, 4));
  }

  @Test
  void anOrderedFlowSendsFromItsStartUntilItIsStopped() {
    NodeFixture node = node("direct", List.of(), 0);
    node.node.onFlowStart(new ControlMessage.FlowStart(FLOW.withWindow(50 * MS, 900 * MS), "b"));
    node.runUntil(200 * MS);
    node.node.onFlowStop(new ControlMessage.FlowStop(0, 350 * MS));
    node.runUntil(Nanos.SECOND);
    assertThat(node.frames)
        .extracting(frame -> frame.trace().sentNs())
        .containsExactly(50 * MS, 150 * MS, 250 * MS);
  }

  @Test
  void underExternalRoutingThePacketsGoToTheKernel() {
    NodeFixture node = node("external", List.of(FLOW), 0);
    node.runUntil(Nanos.SECOND);
    assertThat(node.frames).isEmpty();
    assertThat(node.kernel).hasSize(5).allMatch(frame -> frame.length == 14 + 20 + 8 + 72);
  }
}
