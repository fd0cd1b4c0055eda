package io.skymesh.protocols.olsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.skymesh.core.DropReason;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.wire.ControlPacket;
import io.skymesh.testkit.TestNetwork;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of RFC 3626. */
class OlsrTest {
  private static List<Message> sentMessages(TestNetwork network, int node, int type) {
    return network.controlFrames(node).stream()
        .flatMap(frame -> Message.read(ControlPacket.read(frame.bytes(), 698).payload()).stream())
        .filter(message -> message.type() == type)
        .toList();
  }

  private static Map<Integer, Integer> codes(TestNetwork network, int node) {
    Hello hello = Hello.read(sentMessages(network, node, Message.HELLO).getLast().body());
    return IntStream.of(hello.addresses())
        .boxed()
        .collect(Collectors.toMap(id -> id, hello::codeOf));
  }

  private static BitSet nodes(int... addresses) {
    return IntStream.of(addresses).collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private static void receive(TestNetwork network, int from, Message message) {
    network
        .node(1)
        .receiveControl(
            from,
            new ControlPacket(from, RouterContext.BROADCAST, 1, 698, message.packet(1)).bytes());
    network.runFor(0.02);
  }

  private static Message hello(int from, int willingness, Map<Integer, Integer> codes) {
    return new Message(
        Message.HELLO,
        6 * Nanos.SECOND,
        from,
        1,
        0,
        1,
        Hello.body(Nanos.SECOND, willingness, codes));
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
    TestNetwork network = TestNetwork.omni(new Olsr()).placeInRow(2).start(1);
    receive(network, 0, hello(0, 3, Map.of()));
    assertThat(codes(network.runUntil(3), 1)).isEqualTo(Map.of(0, 1));
    assertThat(network.send(1, 0).drops()).containsExactly(DropReason.NO_ROUTE);
    receive(network, 0, hello(0, 3, Map.of(1, 1)));
    assertThat(codes(network.runUntil(8.9), 1)).isEqualTo(Map.of(0, 6));
    assertThat(network.trace(1, 0).nextHops()).containsExactly(0);
    assertThat(network.trace(1, 0).nextHops()).isEmpty();
    assertThat(codes(network.runUntil(12), 1)).isEqualTo(Map.of(0, 3));
    assertThat(codes(network.runUntil(17.1), 1)).isEmpty();
  }

  @Test
  void relaysAreTheSoleProvidersThenTheMostWillingThenTheWidest() {
    assertThat(
            MprSelection.choose(
                List.of(
                    new MprSelection.Candidate(1, 3, nodes(10, 11)),
                    new MprSelection.Candidate(2, 3, nodes(11, 12)),
                    new MprSelection.Candidate(3, 3, nodes(12, 13)),
                    new MprSelection.Candidate(4, 0, nodes(14)),
                    new MprSelection.Candidate(5, 7, nodes()))))
        .containsExactly(1, 3, 5);
    assertThat(
            MprSelection.choose(
                List.of(
                    new MprSelection.Candidate(1, 3, nodes(10, 11)),
                    new MprSelection.Candidate(2, 6, nodes(10)),
                    new MprSelection.Candidate(3, 6, nodes(11)))))
        .containsExactly(2, 3);
    assertThat(
            MprSelection.choose(
                List.of(
                    new MprSelection.Candidate(1, 3, nodes(10)),
                    new MprSelection.Candidate(2, 3, nodes(10, 11)),
                    new MprSelection.Candidate(3, 3, nodes(11)))))
        .containsExactly(2);
  }

  @Test
  void onlyRelaysAdvertiseAndTheyStopAHoldTimeAfterTheirLastSelector() {
    TestNetwork network = TestNetwork.omni(new Olsr()).placeInRow(3).start().runUntil(20);
    assertThat(codes(network, 0)).isEqualTo(Map.of(1, 10));
    assertThat(sentMessages(network, 0, Message.TC)).isEmpty();
    assertThat(Arrays.copyOfRange(sentMessages(network, 1, Message.TC).getLast().body(), 4, 12))
        .isEqualTo(HexFormat.of().parseHex("c6120001c6120003"));
    network.node(2).setRadiosOn(false);
    assertThat(sentMessages(network.runUntil(60), 1, Message.TC).getLast().body()).hasSize(4);
    network.clearHistory();
    assertThat(sentMessages(network.runUntil(80), 1, Message.TC)).isEmpty();
  }

  @Test
  void floodsOnceAndOnlyForItsSelectors() {
    TestNetwork network = TestNetwork.omni(new Olsr()).placeInRow(3).start(1);
    receive(network, 0, hello(0, 3, Map.of(1, 10)));
    receive(network, 2, hello(2, 3, Map.of(1, 6)));
    receive(network, 2, tc(1, 9, 1, 8));
    receive(network, 0, tc(2, 9, 1, 8));
    receive(network, 0, tc(2, 9, 1, 8));
    receive(network, 0, tc(3, 1, 1, 8));
    assertThat(
            sentMessages(network.runFor(1), 1, Message.TC).stream()
                .filter(message -> message.originator() == 7))
        .extracting(Message::seq, Message::ttl, Message::hops)
        .containsExactly(tuple(2, 8, 2));
  }

  @Test
  void aNewerAnsnReplacesTheOldAndAnOlderIsIgnoredAcrossTheWrap() {
    TestNetwork network = TestNetwork.omni(new Olsr()).placeInRow(3).start(1);
    receive(network, 2, hello(2, 3, Map.of(1, 6, 7, 6)));
    receive(network, 2, tc(1, 9, 65_535, 8));
    assertThat(network.trace(1, 8).nextHops()).containsExactly(2);
    receive(network, 2, tc(2, 9, 1, 9));
    receive(network, 2, tc(3, 9, 65_535, 8));
    assertThat(network.trace(1, 8).nextHops()).isEmpty();
    assertThat(network.trace(1, 9).nextHops()).containsExactly(2);
    receive(network, 2, hello(2, 0, Map.of(1, 6, 7, 6)));
    assertThat(network.trace(1, 9).nextHops()).as("through a node that will never relay").isEmpty();
  }

  @Test
  void takesTheFewestHopsAndGoesRoundAFailedLinkAtOnce() {
    TestNetwork network =
        TestNetwork.omni(new Olsr())
            .place(0, 0, 70, 60, 70, -60, 140, 0, 220, 0, 300, 0)
            .start()
            .runUntil(30);
    network.setAcknowledgements(true);
    List<Integer> path = network.trace(0, 5).nextHops();
    assertThat(path).hasSize(4);
    network.node(path.getFirst()).setRadiosOn(false);
    assertThat(network.trace(0, 5).nextHops())
        .containsExactly(path.getFirst(), 3 - path.getFirst(), 3, 4, 5);
  }

  /** Sections 3.3 and 6.1 put the packet's length at byte 0, and the message's size at byte 6. */
  @Test
  void aWrongLengthIsRefusedAndAChangedFieldIsReadAtItsPlace() {
    byte[] whole = hello(0, 3, Map.of(1, 6, 2, 10, 3, 1)).packet(1);
    for (int at = 0; at < whole.length; at++) {
      for (int value = 0; value < 256; value++) {
        byte[] bytes = whole.clone();
        bytes[at] = (byte) value;
        List<Message> messages = Message.read(bytes);
        Hello hello = messages.isEmpty() ? null : Hello.read(messages.getFirst().body());
        switch (at) {
          case 0, 1, 6 ->
              assertThat(messages.isEmpty())
                  .as("byte %d = %d", at, value)
                  .isEqualTo(bytes[at] != whole[at]);
          case 4 -> assertThat(messages.getFirst().type()).isEqualTo(value);
          case 12 -> assertThat(messages.getFirst().ttl()).isEqualTo(value);
          case 13 -> assertThat(messages.getFirst().hops()).isEqualTo(value);
          case 19 -> assertThat(hello.willingness()).isEqualTo(value);
          default -> {
            // No other byte may make a parser throw.
          }
        }
      }
    }
  }
}
