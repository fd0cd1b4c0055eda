package io.skymesh.node.model.group;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshIpv6;
import io.skymesh.core.air.Trace;
import io.skymesh.core.control.GroupStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.IpSpec;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.NodeFixture;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What node 0 does with the packets of the group ff15::7. */
class MulticastForwarderTest {
  private static final Ipv6.Address GROUP = new Ipv6.Address(0xff15L << 48, 7);

  private NodeFixture node = nodeWith(IpSpec.DEFAULT);
  private long nowNs;

  private static NodeFixture nodeWith(IpSpec ip) {
    RunConfig config = NodeFixture.omniConfig("greedy", NetworkSpec.Location.LEARNED, 0);
    NetworkSpec plain = config.network();
    NetworkSpec network =
        new NetworkSpec(
            plain.protocol(),
            0,
            null,
            plain.location(),
            0,
            10,
            1_500,
            0,
            plain.backbone(),
            plain.needs(),
            false,
            ip,
            plain.ground());
    return new NodeFixture(
        new RunConfig(1, config.durationNs(), config.radios(), network, 1), 0, List.of(), 0);
  }

  private static byte[] packet(int from, int hopLimit) {
    byte[] packet = Ipv6.start(MeshIpv6.of(from), GROUP, 17, 8);
    packet[7] = (byte) hopLimit;
    return packet;
  }

  private void hear(int source, int number, int hopsLeft) {
    byte[] bytes = new GroupHeader(source, number, hopsLeft).frame(packet(source, 9), false);
    Trace trace = new Trace(source, 0, 48, 1, 0);
    Frame frame = new Frame(0, 1, Frame.BROADCAST, Frame.Kind.GROUP, trace, ++nowNs, bytes);
    node.node.onDownlink(new AirMessage.Receive(nowNs, frame), nowNs);
    node.runUntil(nowNs);
  }

  private List<GroupHeader> sent() {
    return node.transmissions(Frame.Kind.GROUP).stream()
        .map(transmit -> GroupHeader.read(transmit.frame().bytes(), false))
        .toList();
  }

  @Test
  void aPacketIsDeliveredUnchangedAndSentOnOnceUnlessItsHopsAreUsedUp() {
    hear(1, 5, 3);
    hear(1, 5, 2);
    hear(2, 5, 1);
    assertThat(sent()).containsExactly(new GroupHeader(1, 5, 2));
    assertThat(node.kernel).containsExactly(packet(1, 9), packet(2, 9));
  }

  @Test
  void aNodeIgnoresItsOwnPacketWhenItComesBack() {
    node.fromKernel(packet(0, 9), 0);
    hear(0, sent().getFirst().number(), 8);
    assertThat(sent()).hasSize(1);
    assertThat(node.kernel).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "255, 1, 255", "1, 4, 4", "5, 4, 5"})
  void aPacketMayTakeItsOwnHopsOrThoseOfMinTtl(int ttl, int minTtl, int hops) {
    node = nodeWith(new IpSpec(true, minTtl));
    node.fromKernel(packet(0, ttl), 0);
    assertThat(sent()).extracting(GroupHeader::hopsLeft).containsExactly(hops);
  }

  @Test
  void equalDatagramsAreSeparatePackets() {
    node.fromKernel(packet(0, 1), 0);
    node.fromKernel(packet(0, 1), 0);
    assertThat(sent()).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void thePacketsOfARestartedDaemonAreNoDuplicatesOfTheEarlierOnes() {
    node.fromKernel(packet(0, 9), 0);
    DuplicateDetector neighbour = new DuplicateDetector();
    neighbour.add(0, sent().getFirst().number());

    RunConfig config = NodeFixture.omniConfig("greedy", NetworkSpec.Location.LEARNED, 0);
    node = new NodeFixture(config, 0, List.of(), Nanos.SECOND);
    node.fromKernel(packet(0, 9), Nanos.SECOND);

    assertThat(neighbour.add(0, sent().getFirst().number())).isTrue();
  }

  @Test
  void withoutIpv6ItsGroupsStayOffTheAir() {
    node = nodeWith(new IpSpec(false, 1));
    node.fromKernel(packet(0, 9), 0);
    assertThat(sent()).isEmpty();
  }

  /** Router solicitations, neighbour solicitations and listener reports, but not echo requests. */
  @ParameterizedTest
  @CsvSource({"133, 0", "135, 0", "143, 0", "128, 1"})
  void whatTheKernelSendsUnaskedIsNotFlooded(int icmpType, int frames) {
    byte[] packet = Ipv6.start(MeshIpv6.linkLocal(0), GROUP, Ipv6.ICMP, 8);
    packet[Ipv6.HEADER_BYTES] = (byte) icmpType;
    node.fromKernel(packet, 0);
    assertThat(sent()).hasSize(frames);
  }

  @Test
  void aNodeAlwaysRelaysButReceivesOnlyWhileItIsAMember() {
    hear(1, 1, 2);
    node.node.onGroupsJoined(Set.of(GROUP), 0);
    hear(1, 2, 2);
    node.node.onGroupsJoined(Set.of(), 0);
    hear(1, 3, 2);

    assertThat(sent()).hasSize(3);
    GroupStats.Counts counts = node.stats().detail().groups().getFirst().periods().getFirst();
    assertThat(counts.received()).isEqualTo(1);
  }
}
