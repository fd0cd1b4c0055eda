package io.skymesh.node.model.apps;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.model.NodeFixture;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DevicePortsTest {
  private static final NetworkSpec.Location ORACLE = NetworkSpec.Location.ORACLE;

  @Test
  void packetsWaitForTheOracleAndTheWaitCountsAsHostDelay() {
    NodeFixture fixture = new NodeFixture("direct", ORACLE, 0);
    fixture.fromKernel(NodeFixture.packet(0, 2, 1, 100), 1_000);
    fixture.fromKernel(NodeFixture.packet(0, 2, 2, 100), 2_000);
    assertThat(fixture.followed).containsExactly(2);
    assertThat(fixture.frames).isEmpty();
    fixture.node.onFollowed(new ControlMessage.Followed(2, NodeFixture.positions(2)), 5_000);
    fixture.fromKernel(NodeFixture.packet(0, 2, 3, 100), 6_000);
    assertThat(fixture.frames)
        .extracting(frame -> frame.trace().sentNs())
        .containsExactly(1_000L, 2_000L, 6_000L);
    assertThat(fixture.frames)
        .extracting(frame -> frame.trace().slipNs())
        .containsExactly(4_000L, 3_000L, 0L);
    fixture.runUntil(Nanos.SECOND);
    assertThat(fixture.announced).isEqualTo(3);
  }

  @Test
  void packetsThatOverflowTheWaitForTheOracleCountAsUnread() {
    NodeFixture fixture = new NodeFixture("direct", ORACLE, 0);
    for (int i = 0; i < 5_000; i++) {
      fixture.fromKernel(NodeFixture.packet(0, 2, i, 100), i);
    }
    fixture.node.onFollowed(new ControlMessage.Followed(2, NodeFixture.positions(2)), 5_000);
    fixture.runUntil(Nanos.SECOND);
    assertThat(fixture.frames).hasSize(4_096);
    assertThat(fixture.stats().counters().get(Counter.UNREAD_PACKETS)).isEqualTo(904);
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "external"})
  void nothingThatAKernelSendsBreaksANodeOrVanishes(String routing) {
    NodeFixture fixture = new NodeFixture(routing, NetworkSpec.Location.LEARNED, 0);
    Random random = new Random(9);
    for (int i = 0; i < 5_000; i++) {
      byte[] packet =
          Ipv4.start(
              random.nextInt(),
              MeshAddress.of(random.nextInt(4)),
              new int[] {1, 6, 17}[i % 3],
              i,
              random.nextInt(50));
      for (int at = 20; at < packet.length; at++) {
        packet[at] = (byte) random.nextInt();
      }
      byte[] bytes =
          routing.equals("external") ? Ethernet.frame(0, random.nextInt(4), packet) : packet;
      fixture.fromKernel(
          i % 5 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes, i);
      fixture.fromChannel(bytes, 0, i);
    }
    assertThat(fixture.frames.size() + fixture.stats().counters().get(Counter.STRAY_PACKETS))
        .isEqualTo(5_000);
    assertThat(fixture.frames).hasSizeGreaterThan(1_000);
  }

  @Test
  void aPacketThatTheKernelRelaysKeepsItsTrace() {
    NodeFixture fixture = new NodeFixture("external", ORACLE, 0);
    byte[] packet = NodeFixture.packet(1, 2, 1, 100);
    fixture.fromChannel(Ethernet.frame(0, 0, packet), 2, 1_000);
    assertThat(fixture.kernel).hasSize(1);
    assertThat(fixture.stats().buffered()).isOne();
    fixture.fromKernel(Ethernet.frame(0, 2, packet), 2_000);
    assertThat(fixture.frames)
        .singleElement()
        .satisfies(
            frame -> {
              assertThat(frame.to()).isEqualTo(2);
              assertThat(frame.trace()).isEqualTo(new Trace(new AppFlow(1, 2).id(), 0, 0, 1, 0));
            });
    fixture.runUntil(10 * Nanos.SECOND);
    assertThat(fixture.stats().sent() + fixture.stats().buffered()).isZero();
    assertThat(fixture.stats().dropped()).isEmpty();
  }

  @Test
  void aPacketThatTheKernelKeepsForFourSecondsHadNoRoute() {
    NodeFixture fixture = new NodeFixture("external", ORACLE, 0);
    fixture.fromChannel(Ethernet.frame(0, 0, NodeFixture.packet(1, 2, 1, 100)), 2, 0);
    fixture.runUntil(4 * Nanos.SECOND - 1);
    assertThat(fixture.stats().buffered()).isOne();
    fixture.runUntil(4 * Nanos.SECOND);
    assertThat(fixture.stats().buffered()).isZero();
    assertThat(fixture.stats().dropped()).isEqualTo(Map.of(DropReason.NO_ROUTE, 1L));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 200})
  void anApplicationsProtocol253ReachesTheKernelOfANodeThatHasATransfer(int payloadBytes) {
    NodeFixture fixture = new NodeFixture("direct", ORACLE, 0);
    Gateway.Ends ends = new Gateway.Ends.Transfer(1, Nanos.MINUTE);
    fixture
        .node
        .gateways()
        .add(new Gateway(0, 1, 0, Gateway.Mode.RELIABLE, 1e6, 0, 0, 0, Nanos.MINUTE, ends));
    byte[] packet = Ipv4.start(MeshAddress.of(1), MeshAddress.of(0), 253, 7, payloadBytes);
    fixture.fromChannel(packet, 0, 1_000);
    assertThat(fixture.kernel).containsExactly(packet);
    assertThat(fixture.stats().dropped()).isEmpty();
  }
}
