package io.skymesh.protocols.aero;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.Vec3;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.aerotp.Segment;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.wire.Crc;
import io.skymesh.testkit.TestNetwork;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AeroNpTest {
  private static final byte[] PAYLOAD = {1, 2, 3};

  private static NpFrame frame(Random random, boolean extended) {
    Motion motion =
        extended
            ? new Motion(
                random.nextInt(1 << 30) * Nanos.MILLISECOND,
                new Vec3(0, 1, 0),
                9_000,
                new Vec3(random.nextInt(4_000) / 4.0, 0, -1200))
            : null;
    byte[] payload = new byte[random.nextInt(80)];
    random.nextBytes(payload);
    NpHeader header =
        new NpHeader(
            random.nextInt(4),
            NpHeader.IP,
            random.nextInt(256),
            random.nextInt(1 << 16),
            random.nextInt(1 << 16),
            random.nextInt(1 << 16),
            random.nextInt(1 << 16),
            random.nextInt(1 << 16),
            Crc.of(payload, payload.length),
            false,
            random.nextBoolean(),
            motion);
    return new NpFrame(
        header,
        random.nextInt(1 << 16),
        new SenderState(
            random.nextInt(5),
            25 * Nanos.SECOND,
            random.nextInt(1 << 30) * Nanos.MILLISECOND,
            motion),
        payload);
  }

  private static byte[] flipped(byte[] bytes, int bit) {
    byte[] copy = bytes.clone();
    copy[bit / 8] ^= (byte) (1 << (bit % 8));
    return copy;
  }

  @Test
  void theHeaderCheckIsTheCataloguesCcittFalse() {
    assertThat(HeaderCheck.of("123456789".getBytes(StandardCharsets.US_ASCII), 9))
        .isEqualTo(0x29b1);
  }

  @Test
  void everySingleFlippedBitIsRepairedAndMarkedAndTwoAreRefused() {
    Random random = new Random(3);
    for (int round = 0; round < 20; round++) {
      NpFrame frame = frame(random, round % 2 == 0);
      byte[] bytes = frame.bytes();
      int header = round % 2 == 0 ? 80 : 28;
      assertThat(bytes).hasSize(header + frame.payload().length);
      assertThat(NpFrame.read(bytes)).usingRecursiveComparison().isEqualTo(frame);
      byte[] marked =
          new NpFrame(
                  frame.header().markCorrupted(), frame.nextHop(), frame.sender(), frame.payload())
              .bytes();
      for (int bit = 0; bit < 8 * header; bit++) {
        assertThat(NpFrame.read(flipped(bytes, bit)).bytes()).isEqualTo(marked);
        int other = (bit + 1 + random.nextInt(8 * header - 1)) % (8 * header);
        assertThat(HeaderCheck.repair(flipped(flipped(bytes, bit), other), header)).isNull();
      }
    }
  }

  @Test
  void busyPrioritiesShareTheBytesOneToTwoToFourToEight() {
    FairQueue<Integer> queue = new FairQueue<>();
    int[] lengths = {100, 1000, 500, 250};
    for (int i = 0; i < 4 * 4_000; i++) {
      queue.add(i % 4, lengths[i % 4], i % 4);
    }
    int[] bytes = new int[4];
    while (IntStream.of(bytes).sum() < 1_500_000) {
      int priority = queue.remove();
      bytes[priority] += lengths[priority];
    }
    for (int priority = 0; priority < 4; priority++) {
      assertThat(bytes[priority]).isCloseTo(100_000 << priority, within(1_000));
    }
  }

  private static Packet packet(int protocol, int tos, int length) {
    byte[] bytes = Ipv4.start(MeshAddress.of(0), MeshAddress.of(2), protocol, 0, length);
    Ipv4.setTos(bytes, tos);
    if (protocol == Segment.PROTOCOL) {
      Crc.append(Ipv4.payload(bytes).put((byte) 0x10).put(new byte[28]));
    }
    return new Packet(bytes, new Trace(0, 0, bytes.length, 0, 0));
  }

  @Test
  void theHeaderReplacesTheIpHeaderOfAnAeroTpPacketAndKeepsDscpAndEcn() {
    TestNetwork network = TestNetwork.omni(new AeroRp()).placeInRow(3);
    Packet packet = packet(Segment.PROTOCOL, 46 << 2 | 1, 50);
    DataPacket cargo = DataPacket.of(network.node(0).context(), 2, false, packet, 0);
    assertThat(cargo.payload().bytes()).hasSize(50);
    assertThat(
            List.of(
                cargo.header().priority(),
                cargo.header().sourceDevice(),
                cargo.header().destinationDevice()))
        .containsExactly(2, 1, 3);
    assertThat(cargo.unpack().bytes()).isEqualTo(packet.bytes());
    assertThat(
            DataPacket.of(network.node(0).context(), 2, false, packet(Ipv4.UDP, 0, 50), 0)
                .payload()
                .bytes())
        .hasSize(70);
  }

  @Test
  void onlyADamagedAeroTpPayloadIsForwardedAndItIsMarked() {
    for (int protocol : new int[] {Segment.PROTOCOL, Ipv4.UDP}) {
      TestNetwork network = TestNetwork.omni(new AeroRp()).placeInRow(3).start().runUntil(1);
      network.send(0, 2, packet(protocol, 0, 50).bytes());
      byte[] bytes = network.transmissions().getLast().bytes();
      network.runFor(1).clearHistory();
      network.node(1).receiveData(0, flipped(bytes, 8 * bytes.length - 1));
      assertThat(
              network.transmissions().stream()
                  .map(sent -> NpFrame.read(sent.bytes()).header().corrupted()))
          .isEqualTo(protocol == Ipv4.UDP ? List.of() : List.of(true));
      assertThat(network.drops())
          .isEqualTo(protocol == Ipv4.UDP ? List.of(DropReason.BIT_ERROR) : List.of());
    }
  }

  @Test
  void aFullQueueDropsTheLowestPriorityAndCongestsOnlyThePrioritiesThatFillIt() {
    TestNetwork network =
        TestNetwork.omni(new AeroRp()).set("queue", 10).placeInRow(3).start().runUntil(1);
    Router router = network.node(0).router();
    IntStream.range(0, 11).forEach(_ -> router.onSend(2, packet(Ipv4.UDP, 0, 500)));
    router.onSend(2, packet(Ipv4.UDP, 48 << 2, 500));
    assertThat(network.drops()).containsExactly(DropReason.QUEUE_FULL);
    assertThat(List.of(router.isCongested(2, 0), router.isCongested(2, 16)))
        .containsExactly(true, false);
    List<NpFrame> frames =
        network.runFor(1).transmissions().stream()
            .filter(sent -> sent.isData() && sent.from() == 0)
            .map(sent -> NpFrame.read(sent.bytes()))
            .toList();
    assertThat(frames.get(1).header().priority()).isEqualTo(3);
    assertThat(List.of(frames.get(1).sender().congestion(), frames.getLast().sender().congestion()))
        .containsExactly(1, 0);
  }

  @Test
  void aGroupsPacketIsFloodedOnceAndKeptByMembers() {
    TestNetwork network = TestNetwork.omni(new AeroRp()).placeInRow(4);
    network.node(1).joinGroup(0);
    network.node(3).joinGroup(0);
    Router router = network.start().node(0).router();
    router.onSendToGroup(0, PAYLOAD);
    assertThat(network.runFor(1).deliveries()).containsExactly(1, 3);
    router.onSendToGroup(Mission.EVERYONE, PAYLOAD);
    assertThat(network.runFor(1).deliveries()).containsExactly(1, 3, 1, 2, 3);
    assertThat(network.counters()).containsEntry("group_frames", 8);
  }

  @Test
  void anApplicationsPacketWithAeroTpsProtocolNumberIsCarriedWhole() {
    TestNetwork network = TestNetwork.omni(new AeroRp()).placeInRow(3);
    byte[] bytes = Ipv4.start(MeshAddress.of(0), MeshAddress.of(2), 253, 4_711, 50);
    Packet packet = new Packet(bytes, new Trace(0, 0, bytes.length, 0, 0));
    assertThat(DataPacket.of(network.node(0).context(), 2, false, packet, 0).unpack().bytes())
        .isEqualTo(bytes);
  }

  @Test
  void aSegmentWhoseOwnHeaderIsDamagedIsABitErrorAtItsDestination() {
    TestNetwork network = TestNetwork.omni(new AeroRp()).placeInRow(3).start().runUntil(1);
    network.send(0, 2, packet(Segment.PROTOCOL, 0, 50).bytes());
    byte[] bytes = network.transmissions().getLast().bytes();
    network.runFor(1).clearHistory();
    network.node(2).receiveData(1, flipped(bytes, 8 * (bytes.length - 40)));
    assertThat(network.drops()).containsExactly(DropReason.BIT_ERROR);
  }
}
