package io.skymesh.net.segment;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.AirCodec;
import io.skymesh.net.socket.Endpoint;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReassemblerTest {
  private static final long RUN = 0xab;
  private static final Endpoint ALICE = Endpoint.of("192.0.2.1", 1);
  private static final Endpoint BOB = Endpoint.of("192.0.2.1", 2);
  private static final Endpoint UNKNOWN = Endpoint.of("192.0.2.1", 3);

  private final Random random = new Random(1);
  private final Segmenter segmenter = new Segmenter(RUN, 0x0102);
  private final Reassembler reassembler = new Reassembler(RUN);
  private final List<Sent> delivered = new ArrayList<>();

  private record Sent(Endpoint sender, ByteBuffer bytes) {}

  static List<byte[]> split(Segmenter segmenter, byte[] message) {
    List<byte[]> datagrams = new ArrayList<>();
    segmenter.split(
        message, message.length, (bytes, length) -> datagrams.add(Arrays.copyOf(bytes, length)));
    return datagrams;
  }

  private byte[] message(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  private boolean accept(byte[] datagram, Endpoint sender) {
    return reassembler.accept(
        ByteBuffer.wrap(datagram), sender, (bytes, from) -> delivered.add(new Sent(from, bytes)));
  }

  @BeforeEach
  void admit() {
    reassembler.admit(ALICE);
    reassembler.admit(BOB);
  }

  @Test
  void theLayoutIsAsDocumented() {
    byte[] message = new byte[1_212];
    message[1_210] = 0x11;
    message[1_211] = 0x22;
    List<byte[]> datagrams = split(segmenter, message);
    assertThat(datagrams).hasSize(2);
    assertThat(datagrams.getFirst()).hasSize(1_232);
    assertThat(HexFormat.of().formatHex(datagrams.getLast()))
        .isEqualTo(
            "5347" + "01" + "00000000000000ab" + "0000000000000102" + "04bc" + "01" + "1122");
  }

  @Test
  void everyLengthFitsAnMtuOf1280AndComesBack() {
    for (int length = 1; length <= AirCodec.MAX_BYTES; length++) {
      byte[] message = message(length);
      for (byte[] datagram : split(segmenter, message)) {
        assertThat(40 + 8 + datagram.length).isLessThanOrEqualTo(1_280);
        assertThat(accept(datagram, ALICE)).isTrue();
      }
      assertThat(delivered.removeLast()).isEqualTo(new Sent(ALICE, ByteBuffer.wrap(message)));
      assertThat(delivered).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void underLossDuplicationAndReorderingExactlyTheWholeMessagesArriveOnce(long seed) {
    random.setSeed(seed);
    List<Sent> network = new ArrayList<>();
    List<Sent> whole = new ArrayList<>();
    // Both senders use the same ids, and each restarts once on the same port.
    for (long firstId : new long[] {Long.MAX_VALUE - 50, random.nextLong()}) {
      for (Endpoint sender : List.of(ALICE, BOB)) {
        Segmenter own = new Segmenter(RUN, firstId);
        for (int i = 0; i < 100; i++) {
          byte[] message = message(random.nextBoolean() ? 1_568 : random.nextInt(1_233, 9_285));
          boolean lost = false;
          for (byte[] datagram : split(own, message)) {
            int copies = random.nextInt(10) == 0 ? 0 : random.nextInt(1, 4);
            network.addAll(
                Collections.nCopies(copies, new Sent(sender, ByteBuffer.wrap(datagram))));
            lost |= copies == 0;
          }
          if (!lost) {
            whole.add(new Sent(sender, ByteBuffer.wrap(message)));
          }
        }
      }
    }
    Collections.shuffle(network, random);
    assertThat(network).allMatch(sent -> accept(sent.bytes().array(), sent.sender()));
    assertThat(whole).hasSizeBetween(200, 399);
    assertThat(delivered).containsExactlyInAnyOrderElementsOf(whole);
  }

  @Test
  void unknownSendersAndOtherRunsAreRefusedAndEvictNothing() {
    List<byte[]> waiting = split(segmenter, message(1_568));
    accept(waiting.getFirst(), ALICE);
    Segmenter otherRun = new Segmenter(RUN + 1, 0);
    for (int i = 0; i < 2 * Reassembler.MAX_INCOMPLETE; i++) {
      assertThat(accept(split(segmenter, message(1_568)).getFirst(), UNKNOWN)).isFalse();
      assertThat(accept(split(otherRun, message(1_568)).getFirst(), ALICE)).isFalse();
    }
    assertThat(accept(waiting.getLast(), UNKNOWN)).isFalse();
    assertThat(delivered).isEmpty();
    accept(waiting.getLast(), ALICE);
    assertThat(delivered).hasSize(1);
  }

  @Test
  void aMalformedSegmentIsRefusedAndTheGoodOneStillCompletesTheMessage() {
    byte[] message = message(1_568);
    List<byte[]> good = split(segmenter, message);
    accept(good.getLast(), ALICE);
    byte[] first = good.getFirst();
    List<byte[]> bad =
        List.of(
            new byte[0],
            Arrays.copyOf(first, 22),
            Arrays.copyOf(first, first.length - 1),
            Arrays.copyOf(first, first.length + 1),
            ByteBuffer.wrap(first.clone()).put(2, (byte) 2).array(),
            ByteBuffer.wrap(first.clone()).putShort(19, (short) 1_569).array(),
            ByteBuffer.wrap(first.clone()).putLong(11, 9).putShort(19, (short) 9_285).array(),
            ByteBuffer.wrap(first.clone()).put(21, (byte) 2).array());
    assertThat(bad).noneMatch(datagram -> accept(datagram, ALICE));
    accept(first, ALICE);
    assertThat(delivered).containsExactly(new Sent(ALICE, ByteBuffer.wrap(message)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1_023, 1_024})
  void theOldestIncompleteMessageIsDroppedAtTheLimit(int newer) {
    List<byte[]> oldest = split(segmenter, message(1_568));
    accept(oldest.getFirst(), ALICE);
    for (int i = 0; i < newer; i++) {
      accept(split(segmenter, message(1_568)).getFirst(), BOB);
    }
    accept(oldest.getLast(), ALICE);
    assertThat(delivered).hasSize(newer < 1_024 ? 1 : 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1_023, 1_024})
  void theOldestDeliveredMessageIsForgottenAtTheLimit(int newer) {
    List<byte[]> oldest = split(segmenter, message(1_568));
    oldest.forEach(datagram -> accept(datagram, ALICE));
    for (int i = 0; i < newer; i++) {
      split(segmenter, message(1_568)).forEach(datagram -> accept(datagram, BOB));
    }
    delivered.clear();
    oldest.forEach(datagram -> accept(datagram, ALICE));
    assertThat(delivered).hasSize(newer < 1_024 ? 0 : 1);
  }

  @Test
  void theSenderThatWasAdmittedLongestAgoIsForgottenAtTheLimit() {
    reassembler.admit(ALICE);
    for (int port = 1; port < Reassembler.MAX_SENDERS; port++) {
      reassembler.admit(Endpoint.of("192.0.2.9", port));
    }
    byte[] datagram = split(segmenter, message(1_568)).getFirst();
    assertThat(accept(datagram, ALICE)).isTrue();
    assertThat(accept(datagram, BOB)).isFalse();
  }
}
