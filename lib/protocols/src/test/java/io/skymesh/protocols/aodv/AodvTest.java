package io.skymesh.protocols.aodv;

import static io.skymesh.protocols.Stage.ALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.skymesh.core.DropReason;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.Stage;
import io.skymesh.protocols.wire.ControlPacket;
import java.util.ArrayList;
import java.util.Arrays;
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

  private static Stage alone(String... settings) {
    return new Stage(new Aodv(), settings).row(3).start(1);
  }

  private static void tell(Stage stage, int from, int to, int ttl, Message message) {
    stage.tell(from, 1, new ControlPacket(from, to, ttl, 654, message.bytes()).bytes());
  }

  private static Message.Request request(int flags, int id, int destination, int seq) {
    return new Message.Request(flags, 2, id, destination, seq, 7, 10 + id, NONE);
  }

  /** Gives node 1 a route to 9 through 2, of 3 hops and number 50. */
  private static Stage routed(String... settings) {
    Stage stage = alone(settings);
    tell(stage, 2, 1, 1, new Message.Reply(0, 2, 9, 50, 1, 6 * Nanos.SECOND, NONE));
    return stage;
  }

  private record Said<T>(double timeS, int to, int ttl, T message) {}

  private static <T> List<Said<T>> said(Stage stage, int node, Class<T> type) {
    List<Said<T>> all = new ArrayList<>();
    for (Stage.Sent frame : stage.control(node)) {
      ControlPacket packet = ControlPacket.read(frame.bytes(), 654);
      Message message = Message.read(packet.payload());
      if (type.isInstance(message)) {
        all.add(new Said<>(frame.timeS(), frame.to(), packet.ttl(), type.cast(message)));
      }
    }
    return all;
  }

  @Test
  void aSearchWidensItsRingThenBacksOffAndGivesUp() {
    Stage stage = alone().send(1, 9).runTo(21.5);
    List<Said<Message.Request>> requests = said(stage, 1, Message.Request.class);
    assertThat(requests).extracting(Said::ttl).containsExactly(1, 3, 5, 7, 35, 35, 35);
    // 2 * 40 ms * (TTL + 2) for a ring, and then 2.8 s, doubled each time.
    assertThat(requests)
        .extracting(Said::timeS)
        .containsExactly(0.0, 0.24, 0.64, 1.2, 1.92, 4.72, 10.32);
    assertThat(requests)
        .extracting(sent -> sent.message().originSeq())
        .containsExactly(1, 2, 3, 4, 5, 6, 7);
    assertThat(requests).allMatch(sent -> sent.message().has(Message.Request.UNKNOWN_SEQ));
    assertThat(stage.buffered()).isOne();
    assertThat(stage.runTo(21.53).dropped).containsExactly(DropReason.NO_ROUTE);
  }

  @Test
  void originatesTenRequestsASecondAndHolds64Packets() {
    Stage stage = alone();
    IntStream.range(10, 75).forEach(destination -> stage.send(1, destination));
    assertThat(said(stage.runTo(0.999), 1, Message.Request.class)).hasSize(10);
    assertThat(stage.dropped).containsExactly(DropReason.BUFFER_FULL);
  }

  @Test
  void passesARequestOnOnceAndLearnsTheWayBack() {
    Stage stage = alone();
    tell(stage, 0, ALL, 5, request(0, 1, 9, 4));
    tell(stage, 2, ALL, 5, request(0, 1, 9, 4));
    tell(stage, 0, ALL, 1, request(0, 2, 9, 4));
    assertThat(said(stage, 1, Message.Request.class))
        .extracting(Said::ttl, sent -> sent.message().hops())
        .containsExactly(tuple(4, 3));
    assertThat(stage.trace(1, 7)).containsExactly(0);
  }

  @Test
  void theDestinationAnswersWithAtLeastTheNumberAskedFor() {
    Stage stage = alone();
    tell(stage, 0, ALL, 5, request(0, 1, 1, 8));
    tell(stage, 0, ALL, 5, request(0, 2, 1, 3));
    assertThat(said(stage, 1, Message.Reply.class))
        .extracting(
            Said::to, sent -> sent.message().destinationSeq(), sent -> sent.message().lifetimeNs())
        .containsExactly(tuple(0, 8, 6 * Nanos.SECOND), tuple(0, 8, 6 * Nanos.SECOND));
  }

  @ParameterizedTest
  @CsvSource({"0,50,1,50", "0,51,0,51", "8,99,1,50", "16,40,0,50", "32,50,2,50"})
  void aRelayAnswersOnlyFromAFreshRouteAndWhenAllowed(
      int flags, int askedSeq, int replies, int seq) {
    Stage stage = routed();
    tell(stage, 0, ALL, 5, request(flags, 1, 9, askedSeq));
    List<Said<Message.Reply>> answers = said(stage, 1, Message.Reply.class);
    assertThat(answers)
        .extracting(
            Said::to,
            sent -> sent.message().destination(),
            sent -> sent.message().hops(),
            sent -> sent.message().destinationSeq())
        .isEqualTo(List.of(tuple(0, 9, 3, seq), tuple(2, 7, 3, 11)).subList(0, replies));
    assertThat(said(stage, 1, Message.Request.class))
        .extracting(sent -> sent.message().destinationSeq())
        .isEqualTo(replies == 0 ? List.of(seq) : List.of());
  }

  @ParameterizedTest
  @CsvSource({"51,9,0", "50,1,0", "50,2,2", "49,0,2", "-2147483600,9,0"})
  void aRouteGivesWayToANewerNumberOrFewerHops(int seq, int hops, int next) {
    Stage stage = routed();
    tell(stage, 0, 1, 1, new Message.Reply(0, hops, 9, seq, 1, 6 * Nanos.SECOND, NONE));
    assertThat(stage.trace(1, 9)).containsExactly(next);
  }

  @Test
  void aRouteLivesWhileItIsUsedAndItsHopsStartTheNextSearch() {
    Stage stage = routed("hello=0s").stream(1, 9, 10).run(2.8);
    assertThat(stage.trace(1, 9)).containsExactly(2);
    assertThat(stage.run(2.1).trace(1, 9)).isEmpty();
    Said<Message.Request> again = said(stage, 1, Message.Request.class).getFirst();
    assertThat(List.of(again.ttl(), again.message().destinationSeq())).containsExactly(5, 51);
  }

  @Test
  void aBreakIsToldToThoseWhoUseTheRoute() {
    Stage stage = routed();
    tell(stage, 0, ALL, 5, request(0, 1, 9, 50));
    tell(stage, 0, ALL, 1, new Message.Unreachable(new TreeMap<>(Map.of(9, 70))));
    assertThat(said(stage, 1, Message.Unreachable.class))
        .as("an error from another than the next hop")
        .isEmpty();
    stage.node(1).router.onLinkFailure(2);
    assertThat(said(stage, 1, Message.Unreachable.class))
        .extracting(Said::to, sent -> sent.message().destinations())
        .containsExactly(tuple(0, Map.of(9, 51)));
  }

  @Test
  void acknowledgedDataKeepsALinkWhoseHellosAreLost() {
    Stage stage = new Stage(new Aodv()).row(2);
    stage.feedback = true;
    stage.start().stream(0, 1, 1);
    stage.node(1).rangeKm = 1;
    stage.stream(0, 1, 10);
    assertThat(stage.delivered).hasSize(110);
    assertThat(said(stage, 0, Message.Request.class)).hasSize(1);
  }

  @Test
  void hellosGoOnlyOnAnActiveRouteAndTheirAbsenceBreaksIt() {
    Stage stage = new Stage(new Aodv()).row(4).start().runTo(10);
    assertThat(stage.sent).isEmpty();
    stage.stream(0, 3, 10);
    assertThat(said(stage, 2, Message.Reply.class).stream().filter(sent -> sent.to() == ALL))
        .hasSizeBetween(9, 13);
    stage.node(3).dead = true;
    stage.stream(0, 3, 3);
    double lastS =
        said(stage, 3, Message.Reply.class).stream()
            .mapToDouble(Said::timeS)
            .filter(timeS -> timeS < 20)
            .max()
            .orElseThrow();
    assertThat(said(stage, 2, Message.Unreachable.class).getFirst().timeS())
        .isCloseTo(lastS + 2, within(0.01));
    assertThat(said(stage, 1, Message.Unreachable.class).getFirst().message().destinations())
        .containsKey(3);
    assertThat(said(stage, 0, Message.Request.class).getLast().timeS()).isGreaterThan(lastS + 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNeighbourThatDoesNotAcknowledgeAReplyIsIgnoredForAWhile(boolean acknowledges) {
    Stage stage = alone("replyAck=true");
    tell(stage, 0, ALL, 5, request(0, 1, 1, 0));
    if (acknowledges) {
      tell(stage, 0, 1, 1, new Message.Ack());
    }
    tell(stage.runTo(5), 0, ALL, 5, request(0, 2, 1, 0));
    assertThat(said(stage, 1, Message.Reply.class)).hasSize(acknowledges ? 2 : 1);
    tell(stage, 2, 1, 1, new Message.Reply(0x40, 2, 9, 50, 1, Nanos.SECOND, NONE));
    assertThat(said(stage, 1, Message.Ack.class)).extracting(Said::to).containsExactly(2);
  }

  @Test
  void afterARebootItIsSilentFor15SecondsFromTheLastPacketSentThroughIt() {
    Stage stage = new Stage(new Aodv()).row(3).start().stream(0, 2, 1).start(1).stream(0, 2, 15);
    assertThat(said(stage, 1, Message.Unreachable.class)).extracting(Said::to).containsExactly(ALL);
    assertThat(stage.delivered).hasSize(10);
    assertThat(stage.stream(0, 2, 8).delivered).hasSizeGreaterThan(10);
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
}
