package io.skymesh.node.model.apps;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.Trace;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.scenario.Gateway;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.ip.OutputPacket;
import io.skymesh.node.model.NodeFixture;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DevicePortsTest {
  private static final NetworkSpec.Location ORACLE = NetworkSpec.Location.ORACLE;
  private static final Ipv6.Address GLOBAL = new Ipv6.Address(0xfd00L << 48, 3);

  /** The address that Linux gives to node 1: fe80::53:4dff:fe00:1. */
  private static final Ipv6.Address LINK_LOCAL = new Ipv6.Address(0xfe80L << 48, 0x534dfffe000001L);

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

  @Test
  void aPacketThatItsOwnKernelNeverSendsIsSentAndThenDropped() {
    NodeFixture fixture = new NodeFixture("external", ORACLE, 0);
    fixture.node.onOutput(new OutputPacket(NodeFixture.packet(0, 2, 1, 100), false), 0);
    fixture.node.onOutput(new OutputPacket(NodeFixture.packet(0, 2, 2, 100), true), 0);
    fixture.runUntil(4 * Nanos.SECOND - 1);
    assertThat(fixture.stats().sent()).isEqualTo(2);
    assertThat(fixture.stats().buffered()).isOne();
    assertThat(fixture.stats().dropped()).isEqualTo(Map.of(DropReason.NO_ROUTE, 1L));
    fixture.runUntil(4 * Nanos.SECOND);
    assertThat(fixture.stats().dropped()).isEqualTo(Map.of(DropReason.NO_ROUTE, 2L));
    assertThat(fixture.announced).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLongPacketCountsAsItsFragmentsWhetherOrNotTheyComeOut(boolean comesOut) {
    NodeFixture fixture = new NodeFixture("external", ORACLE, 0);
    byte[] packet = NodeFixture.packet(0, 2, 1, 4_000);
    fixture.node.onOutput(new OutputPacket(Arrays.copyOf(packet, 256), false), 0);
    if (comesOut) {
      Ipv4.fragments(packet, 1_500).forEach(it -> fixture.fromKernel(Ethernet.frame(0, 2, it), 9));
      assertThat(fixture.frames)
          .extracting(frame -> frame.trace().packetBytes())
          .containsExactly(1_500, 1_500, 1_040);
    }
    fixture.runUntil(10 * Nanos.SECOND);
    assertThat(fixture.stats().sent()).isEqualTo(3);
    assertThat(fixture.stats().dropped())
        .isEqualTo(comesOut ? Map.of() : Map.of(DropReason.NO_ROUTE, 3L));
  }

  @Test
  void aLostIpv6PacketDoesNotLendItsTimeToAnEqualOne() {
    NodeFixture fixture = new NodeFixture("external", ORACLE, 0);
    fixture.node.onAddresses(new ControlMessage.Ipv6Addresses(2, List.of(GLOBAL)));
    byte[] packet = Ipv6.start(LINK_LOCAL, GLOBAL, Ipv4.UDP, 20);
    fixture.node.onOutput(new OutputPacket(packet, false), 0);
    fixture.node.onOutput(new OutputPacket(packet, false), Nanos.SECOND);
    fixture.fromKernel(ipv6Frame(packet), Nanos.SECOND);
    assertThat(fixture.frames.getFirst().trace().sentNs()).isEqualTo(Nanos.SECOND);
    assertThat(fixture.frames.getFirst().trace().flow()).isEqualTo(new AppFlow(0, 2).id());
  }

  /** The payload starts with ICMPv6's type, or with UDP's two ports. */
  @ParameterizedTest
  @CsvSource({
    "echo request, 58, 80000000, DATA",
    "neighbour advertisement, 58, 88000000, CONTROL",
    "iperf3, 17, c0001451, DATA",
    "Babel, 17, 1a281a28, CONTROL",
    "OSPFv3, 89, 03020000, CONTROL"
  })
  void linkLocalIpv6IsDataUnlessItDiscoversNeighboursOrRoutes(
      String name, int protocol, String start, Frame.Kind kind) {
    NodeFixture fixture = new NodeFixture("external", ORACLE, 0);
    byte[] packet = Ipv6.start(GLOBAL, LINK_LOCAL, protocol, 20);
    System.arraycopy(HexFormat.of().parseHex(start), 0, packet, 40, 4);
    fixture.fromKernel(ipv6Frame(packet), 0);
    assertThat(fixture.frames).as(name).extracting(Frame::kind).containsExactly(kind);
  }

  @Test
  void aPacketIsFollowedToANeighbourThatHasChangedItsMacAddress() {
    NodeFixture fixture = new NodeFixture("external", ORACLE, 0);
    byte[] arp = HexFormat.of().parseHex("ffffffffffff" + "020000000007" + "0806");
    Frame heard = new Frame(0, 1, Frame.BROADCAST, Frame.Kind.CONTROL, Trace.NONE, 0, arp);
    fixture.node.onDownlink(new AirMessage.Receive(0, heard), 0);
    byte[] frame = Ethernet.frame(0, 1, NodeFixture.packet(0, 1, 1, 100));
    System.arraycopy(arp, 6, frame, 0, 6);
    fixture.fromKernel(frame, 1);
    assertThat(fixture.transmissions(Frame.Kind.DATA))
        .extracting(sent -> sent.frame().to())
        .containsExactly(1);
  }

  @Test
  void packetsThatTheLogMissedAreUnreadUnlessTheyComeOut() {
    NodeFixture fixture = new NodeFixture("external", ORACLE, 0);
    fixture.node.onOutputMissed(3, 0);
    fixture.fromKernel(Ethernet.frame(0, 1, NodeFixture.packet(0, 1, 1, 100)), 1);
    fixture.runUntil(10 * Nanos.SECOND);
    assertThat(fixture.stats().sent()).isOne();
    assertThat(fixture.stats().counters().get(Counter.UNREAD_PACKETS)).isEqualTo(2);
  }

  private static byte[] ipv6Frame(byte[] packet) {
    byte[] frame = Ethernet.frame(0, 1, packet);
    ByteBuffer.wrap(frame).putShort(12, (short) 0x86dd);
    return frame;
  }
}
