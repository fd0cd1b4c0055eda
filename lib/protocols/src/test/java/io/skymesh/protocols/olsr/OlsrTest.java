package io.skymesh.protocols.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.skymesh.core.DropReason;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.Stage;
import io.skymesh.protocols.wire.ControlPacket;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of RFC 3626. */
class OlsrTest {
  private static List<Message> said(Stage stage, int node, int type) {
    return stage.control(node).stream()
        .flatMap(frame -> Message.read(ControlPacket.read(frame.bytes(), 698).payload()).stream())
        .filter(message -> message.type() == type)
        .toList();
  }

  private static Map<Integer, Integer> codes(Stage stage, int node) {
    return Hello.read(said(stage, node, Message.HELLO).getLast().body()).codes();
  }

  private static void tell(Stage stage, int from, Message message) {
    stage.tell(from, 1, new ControlPacket(from, Stage.ALL, 1, 698, message.packet(1)).bytes());
  }

  private static Message hello(int from, int willingness, Map<Integer, Integer> codes) {
    return new Message(
        Message.HELLO,
        6 * Nanos.SECOND,
        from,
        1,
        0,
        1,
        new Hello(Nanos.SECOND, willingness, codes).bytes());
  }

  private static Message tc(int seq, int ttl, int ansn, Integer... selectors) {
    return new Message(
        Message.TC, 15 * Nanos.SECOND, 7, ttl, 1, seq, TopologySet.body(ansn, List.of(selectors)));
  }

  @ParameterizedTest
  @CsvSource({"2,0x05", "6,0x86", "15,0xe7", "30,0xe8"})
  void timesAreCodedAsInSection18(long seconds, String field) {
    assertThat(Message.timeField(seconds * Nanos.SECOND))
        .isEqualTo(Integer.decode(field).byteValue());
    assertThat(Message.timeNs(Integer.decode(field).byteValue())).isEqualTo(seconds * Nanos.SECOND);
  }

  @Test
  void aLinkIsAsymmetricThenSymmetricThenLostThenForgotten() {
    Stage stage = new Stage(new Olsr()).row(2).start(1);
    tell(stage, 0, hello(0, 3, Map.of()));
    assertThat(codes(stage.runTo(3), 1)).isEqualTo(Map.of(0, 1));
    assertThat(stage.send(1, 0).dropped).containsExactly(DropReason.NO_ROUTE);
    tell(stage, 0, hello(0, 3, Map.of(1, 1)));
    assertThat(codes(stage.runTo(8.9), 1)).isEqualTo(Map.of(0, 6));
    assertThat(stage.trace(1, 0)).containsExactly(0);
    assertThat(stage.trace(1, 0)).isEmpty();
    assertThat(codes(stage.runTo(12), 1)).isEqualTo(Map.of(0, 3));
    assertThat(codes(stage.runTo(17.1), 1)).isEmpty();
  }

  @Test
  void relaysAreTheSoleProvidersThenTheMostWillingThenTheWidest() {
    assertThat(
            Relays.choose(
                List.of(
                    new Relays.Candidate(1, 3, Set.of(10, 11)),
                    new Relays.Candidate(2, 3, Set.of(11, 12)),
                    new Relays.Candidate(3, 3, Set.of(12, 13)),
                    new Relays.Candidate(4, 0, Set.of(14)),
                    new Relays.Candidate(5, 7, Set.of()))))
        .containsExactly(1, 3, 5);
    assertThat(
            Relays.choose(
                List.of(
                    new Relays.Candidate(1, 3, Set.of(10, 11)),
                    new Relays.Candidate(2, 6, Set.of(10)),
                    new Relays.Candidate(3, 6, Set.of(11)))))
        .containsExactly(2, 3);
    assertThat(
            Relays.choose(
                List.of(
                    new Relays.Candidate(1, 3, Set.of(10)),
                    new Relays.Candidate(2, 3, Set.of(10, 11)),
                    new Relays.Candidate(3, 3, Set.of(11)))))
        .containsExactly(2);
  }

  @Test
  void onlyRelaysAdvertiseAndTheyStopAHoldTimeAfterTheirLastSelector() {
    Stage stage = new Stage(new Olsr()).row(3).start().runTo(20);
    assertThat(codes(stage, 0)).isEqualTo(Map.of(1, 10));
    assertThat(said(stage, 0, Message.TC)).isEmpty();
    assertThat(Arrays.copyOfRange(said(stage, 1, Message.TC).getLast().body(), 4, 12))
        .isEqualTo(HexFormat.of().parseHex("c6120001c6120003"));
    stage.node(2).dead = true;
    assertThat(said(stage.runTo(60), 1, Message.TC).getLast().body()).hasSize(4);
    stage.sent.clear();
    assertThat(said(stage.runTo(80), 1, Message.TC)).isEmpty();
  }

  @Test
  void floodsOnceAndOnlyForItsSelectors() {
    Stage stage = new Stage(new Olsr()).row(3).start(1);
    tell(stage, 0, hello(0, 3, Map.of(1, 10)));
    tell(stage, 2, hello(2, 3, Map.of(1, 6)));
    tell(stage, 2, tc(1, 9, 1, 8));
    tell(stage, 0, tc(2, 9, 1, 8));
    tell(stage, 0, tc(2, 9, 1, 8));
    tell(stage, 0, tc(3, 1, 1, 8));
    assertThat(said(stage.run(1), 1, Message.TC).stream().filter(message -> message.origin() == 7))
        .extracting(Message::seq, Message::ttl, Message::hops)
        .containsExactly(tuple(2, 8, 2));
  }

  @Test
  void aNewerAnsnReplacesTheOldAndAnOlderIsIgnoredAcrossTheWrap() {
    Stage stage = new Stage(new Olsr()).row(3).start(1);
    tell(stage, 2, hello(2, 3, Map.of(1, 6, 7, 6)));
    tell(stage, 2, tc(1, 9, 65_535, 8));
    assertThat(stage.trace(1, 8)).containsExactly(2);
    tell(stage, 2, tc(2, 9, 1, 9));
    tell(stage, 2, tc(3, 9, 65_535, 8));
    assertThat(stage.trace(1, 8)).isEmpty();
    assertThat(stage.trace(1, 9)).containsExactly(2);
    tell(stage, 2, hello(2, 0, Map.of(1, 6, 7, 6)));
    assertThat(stage.trace(1, 9)).as("through a node that will never relay").isEmpty();
  }

  @Test
  void takesTheFewestHopsAndGoesRoundAFailedLinkAtOnce() {
    Stage stage =
        new Stage(new Olsr())
            .place(0, 0, 70, 60, 70, -60, 140, 0, 220, 0, 300, 0)
            .start()
            .runTo(30);
    stage.feedback = true;
    List<Integer> path = stage.trace(0, 5);
    assertThat(path).hasSize(4);
    stage.node(path.getFirst()).dead = true;
    assertThat(stage.trace(0, 5)).containsExactly(path.getFirst(), 3 - path.getFirst(), 3, 4, 5);
  }

  @Test
  void noBytesMakeItsParsersThrow() {
    Random random = new Random(5);
    byte[] whole = hello(0, 3, Map.of(1, 6, 2, 10, 3, 1)).packet(1);
    int refused = 0;
    for (int i = 0; i < 5_000; i++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      List<Message> messages = Message.read(bytes);
      refused += messages.isEmpty() || Hello.read(messages.getFirst().body()) == null ? 1 : 0;
    }
    assertThat(refused).isBetween(1_000, 4_000);
  }
}
