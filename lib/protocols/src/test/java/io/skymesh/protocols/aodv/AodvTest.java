package io.skymesh.protocols.aodv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.wire.ControlPacket;
import io.skymesh.testkit.TestNetwork;
import io.skymesh.testkit.Transmission;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of RFC 3561, by section. Node 1 has the router where only one is started. */
class AodvTest {
  private static final byte[] NONE = {};

  /** Three nodes in a row, of which none has been started. */
  private static TestNetwork row() {
    return TestNetwork.omni(new Aodv()).placeInRow(3);
  }

  private static void receive(TestNetwork network, int from, int to, int ttl, Message message) {
    network
        .node(1)
        .receiveControl(from, new ControlPacket(from, to, ttl, 654, message.bytes()).bytes());
    network.runFor(0.02);
  }

  private static Message.Request request(int flags, int id, int destination, int seq) {
    return new Message.Request(flags, 2, id, destination, seq, 7, 10 + id, NONE);
  }

  /** Gives node 1 a route to 9 through 2, of 3 hops and number 50. */
  private static TestNetwork withRoute(TestNetwork network) {
    network.start(1);
    receive(network, 2, 1, 1, new Message.Reply(0, 2, 9, 50, 1, 6 * Nanos.SECOND, NONE));
    return network;
  }

  private record SentMessage<T>(double timeS, int to, int ttl, T message) {}

  private static <T> List<SentMessage<T>> sentMessages(
      TestNetwork network, int node, Class<T> type) {
    List<SentMessage<T>> all = new ArrayList<>();
    for (Transmission frame : network.controlFrames(node)) {
      ControlPacket packet = ControlPacket.read(frame.bytes(), 654);
      Message message = Message.read(packet.payload());
      if (type.isInstance(message)) {
        all.add(new SentMessage<>(frame.timeS(), frame.to(), packet.ttl(), type.cast(message)));
      }
    }
    return all;
  }

  @Test
  void aSearchWidensItsRingThenBacksOffAndGivesUp() {
    TestNetwork network = row().start(1).send(1, 9).runUntil(21.5);
    List<SentMessage<Message.Request>> requests = sentMessages(network, 1, Message.Request.class);
    assertThat(requests).extracting(SentMessage::ttl).containsExactly(1, 3, 5, 7, 35, 35, 35);
    // 2 * 40 ms * (TTL + 2) for a ring, and then 2.8 s, doubled each time.
    assertThat(requests)
        .extracting(SentMessage::timeS)
        .containsExactly(0.0, 0.24, 0.64, 1.2, 1.92, 4.72, 10.32);
    assertThat(requests)
        .extracting(sent -> sent.message().originatorSeq())
        .containsExactly(1, 2, 3, 4, 5, 6, 7);
    assertThat(requests).allMatch(sent -> sent.message().has(Message.Request.UNKNOWN_SEQ));
    assertThat(network.buffered()).isOne();
    assertThat(network.runUntil(21.53).drops()).containsExactly(DropReason.NO_ROUTE);
  }

  @Test
  void originatesTenRequestsASecondAndHolds64Packets() {
    TestNetwork network = row().start(1);
    IntStream.range(10, 75).forEach(destination -> network.send(1, destination));
    assertThat(sentMessages(network.runUntil(0.999), 1, Message.Request.class)).hasSize(10);
    assertThat(network.drops()).containsExactly(DropReason.BUFFER_FULL);
  }

  @Test
  void passesARequestOnOnceAndLearnsTheWayBack() {
    TestNetwork network = row().start(1);
    receive(network, 0, RouterContext.BROADCAST, 5, request(0, 1, 9, 4));
    receive(network, 2, RouterContext.BROADCAST, 5, request(0, 1, 9, 4));
    receive(network, 0, RouterContext.BROADCAST, 1, request(0, 2, 9, 4));
    assertThat(sentMessages(network, 1, Message.Request.class))
        .extracting(SentMessage::ttl, sent -> sent.message().hops())
        .containsExactly(tuple(4, 3));
    assertThat(network.trace(1, 7).nextHops()).containsExactly(0);
  }

  @Test
  void theDestinationAnswersWithAtLeastTheNumberAskedFor() {
    TestNetwork network = row().start(1);
    receive(network, 0, RouterContext.BROADCAST, 5, request(0, 1, 1, 8));
    receive(network, 0, RouterContext.BROADCAST, 5, request(0, 2, 1, 3));
    assertThat(sentMessages(network, 1, Message.Reply.class))
        .extracting(
            SentMessage::to,
            sent -> sent.message().destinationSeq(),
            sent -> sent.message().lifetimeNs())
        .containsExactly(tuple(0, 8, 6 * Nanos.SECOND), tuple(0, 8, 6 * Nanos.SECOND));
  }

  @ParameterizedTest
  @CsvSource({"0,50,1,50", "0,51,0,51", "8,99,1,50", "16,40,0,50", "32,50,2,50"})
  void aRelayAnswersOnlyFromAFreshRouteAndWhenAllowed(
      int flags, int askedSeq, int replies, int seq) {
    TestNetwork network = withRoute(row());
    receive(network, 0, RouterContext.BROADCAST, 5, request(flags, 1, 9, askedSeq));
    List<SentMessage<Message.Reply>> answers = sentMessages(network, 1, Message.Reply.class);
    assertThat(answers)
        .extracting(
            SentMessage::to,
            sent -> sent.message().destination(),
            sent -> sent.message().hops(),
            sent -> sent.message().destinationSeq())
        .isEqualTo(List.of(tuple(0, 9, 3, seq), tuple(2, 7, 3, 11)).subList(0, replies));
    assertThat(sentMessages(network, 1, Message.Request.class))
        .extracting(sent -> sent.message().destinationSeq())
        .isEqualTo(replies == 0 ? List.of(seq) : List.of());
  }

  @ParameterizedTest
  @CsvSource({"51,9,0", "50,1,0", "50,2,2", "49,0,2", "-2147483600,9,0"})
  void aRouteGivesWayToANewerNumberOrFewerHops(int seq, int hops, int next) {
    TestNetwork network = withRoute(row());
    receive(network, 0, 1, 1, new Message.Reply(0, hops, 9, seq, 1, 6 * Nanos.SECOND, NONE));
    assertThat(network.trace(1, 9).nextHops()).containsExactly(next);
  }

  @Test
  void aRouteLivesWhileItIsUsedAndItsHopsStartTheNextSearch() {
    TestNetwork network = withRoute(row().set("hello", "0s")).stream(1, 9, 10).runFor(2.8);
    assertThat(network.trace(1, 9).nextHops()).containsExactly(2);
    assertThat(network.runFor(2.1).trace(1, 9).nextHops()).isEmpty();
    SentMessage<Message.Request> again = sentMessages(network, 1, Message.Request.class).getFirst();
    assertThat(List.of(again.ttl(), again.message().destinationSeq())).containsExactly(5, 51);
  }

  @Test
  void aBreakIsToldToThoseWhoUseTheRoute() {
    TestNetwork network = withRoute(row());
    receive(network, 0, RouterContext.BROADCAST, 5, request(0, 1, 9, 50));
    receive(
        network,
        0,
        RouterContext.BROADCAST,
        1,
        new Message.RouteError(new TreeMap<>(Map.of(9, 70))));
    assertThat(sentMessages(network, 1, Message.RouteError.class))
        .as("an error from another than the next hop")
        .isEmpty();
    network.node(1).router().onLinkFailure(2);
    assertThat(sentMessages(network, 1, Message.RouteError.class))
        .extracting(SentMessage::to, sent -> sent.message().destinations())
        .containsExactly(tuple(0, Map.of(9, 51)));
  }

  @Test
  void acknowledgedDataKeepsALinkWhoseHellosAreLost() {
    TestNetwork network = TestNetwork.omni(new Aodv()).placeInRow(2);
    network.setAcknowledgements(true);
    network.start().stream(0, 1, 1);
    network.node(1).setRangeKm(1);
    network.stream(0, 1, 10);
    assertThat(network.deliveries()).hasSize(110);
    assertThat(sentMessages(network, 0, Message.Request.class)).hasSize(1);
  }

  @Test
  void hellosGoOnlyOnAnActiveRouteAndTheirAbsenceBreaksIt() {
    TestNetwork network = TestNetwork.omni(new Aodv()).placeInRow(4).start().runUntil(10);
    assertThat(network.transmissions()).isEmpty();
    network.stream(0, 3, 10);
    assertThat(
            sentMessages(network, 2, Message.Reply.class).stream()
                .filter(sent -> sent.to() == RouterContext.BROADCAST))
        .hasSizeBetween(9, 13);
    network.node(3).setRadiosOn(false);
    network.stream(0, 3, 3);
    double lastS =
        sentMessages(network, 3, Message.Reply.class).stream()
            .mapToDouble(SentMessage::timeS)
            .filter(timeS -> timeS < 20)
            .max()
            .orElseThrow();
    assertThat(sentMessages(network, 2, Message.RouteError.class).getFirst().timeS())
        .isCloseTo(lastS + 2, within(0.01));
    assertThat(
            sentMessages(network, 1, Message.RouteError.class).getFirst().message().destinations())
        .containsKey(3);
    assertThat(sentMessages(network, 0, Message.Request.class).getLast().timeS())
        .isGreaterThan(lastS + 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNeighbourThatDoesNotAcknowledgeAReplyIsIgnoredForAWhile(boolean acknowledges) {
    TestNetwork network = row().set("replyAck", true).start(1);
    receive(network, 0, RouterContext.BROADCAST, 5, request(0, 1, 1, 0));
    if (acknowledges) {
      receive(network, 0, 1, 1, new Message.Ack());
    }
    receive(network.runUntil(5), 0, RouterContext.BROADCAST, 5, request(0, 2, 1, 0));
    assertThat(sentMessages(network, 1, Message.Reply.class)).hasSize(acknowledges ? 2 : 1);
    receive(network, 2, 1, 1, new Message.Reply(0x40, 2, 9, 50, 1, Nanos.SECOND, NONE));
    assertThat(sentMessages(network, 1, Message.Ack.class))
        .extracting(SentMessage::to)
        .containsExactly(2);
  }

  @Test
  void afterARebootItIsSilentFor15SecondsFromTheLastPacketSentThroughIt() {
    TestNetwork network =
        TestNetwork.omni(new Aodv()).placeInRow(3).start().stream(0, 2, 1).start(1).stream(
            0, 2, 15);
    assertThat(sentMessages(network, 1, Message.RouteError.class))
        .extracting(SentMessage::to)
        .containsExactly(RouterContext.BROADCAST);
    assertThat(network.deliveries()).hasSize(10);
    assertThat(network.stream(0, 2, 8).deliveries()).hasSizeGreaterThan(10);
  }

  @Test
  void readsBackWhatItWritesAndRefusesWhatIsCutShort() {
    Random random = new Random(3);
    for (int i = 0; i < 500; i++) {
      Message message =
          i % 2 == 0
              ? new Message.Request(
                  random.nextInt(256),
                  random.nextInt(256),
                  random.nextInt(),
                  random.nextInt(20_000),
                  random.nextInt(),
                  random.nextInt(20_000),
                  random.nextInt(),
                  NONE)
              : new Message.Reply(
                  random.nextInt(256),
                  random.nextInt(256),
                  random.nextInt(20_000),
                  random.nextInt(),
                  random.nextInt(20_000),
                  random.nextInt(1 << 30) * Nanos.MILLISECOND,
                  NONE);
      assertThat(Message.read(message.bytes())).usingRecursiveComparison().isEqualTo(message);
      assertThat(Message.read(Arrays.copyOf(message.bytes(), random.nextInt(20)))).isNull();
    }
  }

  /** The layouts of sections 5.1 to 5.3. Node 0 has the address 198.18.0.1. */
  @Test
  void messagesHaveTheBytesOfTheRfc() {
    assertThat(HexFormat.of().formatHex(new Message.Request(0x28, 2, 3, 4, 6, 7, 9, NONE).bytes()))
        .isEqualTo("01280002" + "00000003" + "c6120005" + "00000006" + "c6120008" + "00000009");
    assertThat(
            HexFormat.of()
                .formatHex(new Message.Reply(0x40, 2, 4, 6, 7, Nanos.SECOND, NONE).bytes()))
        .isEqualTo("02400002" + "c6120005" + "00000006" + "c6120008" + "000003e8");
    assertThat(
            HexFormat.of().formatHex(new Message.RouteError(new TreeMap<>(Map.of(4, 6))).bytes()))
        .isEqualTo("03000001" + "c6120005" + "00000006");
  }
}
