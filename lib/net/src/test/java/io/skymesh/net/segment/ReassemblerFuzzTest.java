package io.skymesh.net.segment;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.net.socket.Endpoint;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * The fuzz target for reassembly. The input chooses which segments arrive, and how their headers
 * are damaged. Nothing may throw. A sender whose segments are undamaged must get only its own
 * messages delivered, each at most once. {@code bench/fuzz} runs this class under Jazzer.
 */
public class ReassemblerFuzzTest {
  private static final long RUN = 7;
  private static final Endpoint HEALTHY = Endpoint.of("192.0.2.1", 1);
  private static final Endpoint FAULTY = Endpoint.of("192.0.2.2", 1);
  private static final Endpoint UNKNOWN = Endpoint.of("192.0.2.3", 1);
  private static final List<ByteBuffer> MESSAGES = new ArrayList<>();
  private static final List<byte[]> DATAGRAMS = new ArrayList<>();

  static {
    Random random = new Random(3);
    Segmenter segmenter = new Segmenter(RUN, 0);
    for (int length : new int[] {1_233, 1_568, 1_568, 2_420, 2_421, 9_284}) {
      byte[] message = new byte[length];
      random.nextBytes(message);
      MESSAGES.add(ByteBuffer.wrap(message));
      DATAGRAMS.addAll(ReassemblerTest.split(segmenter, message));
    }
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    play(bytes);
  }

  /**
   * Runs steps of four bytes each, which give the segment, the kind of damage, its offset and its
   * value.
   */
  private static int play(byte[] input) {
    Reassembler reassembler = new Reassembler(RUN);
    reassembler.admit(HEALTHY);
    reassembler.admit(FAULTY);
    List<ByteBuffer> undelivered = new ArrayList<>(MESSAGES);
    Reassembler.Receiver check =
        (message, sender) -> {
          assertThat(sender.equals(FAULTY) || undelivered.remove(message)).isTrue();
          return true;
        };
    reassembler.accept(ByteBuffer.wrap(input), FAULTY, check);
    for (int at = 0; at + 4 <= input.length; at += 4) {
      byte[] datagram = DATAGRAMS.get(Math.floorMod(input[at], DATAGRAMS.size())).clone();
      switch (input[at + 1] & 3) {
        case 0 -> reassembler.accept(ByteBuffer.wrap(datagram), HEALTHY, check);
        case 1 ->
            assertThat(reassembler.accept(ByteBuffer.wrap(datagram), UNKNOWN, check)).isFalse();
        case 2 -> {
          datagram[Math.floorMod(input[at + 2], 22)] ^= input[at + 3];
          reassembler.accept(ByteBuffer.wrap(datagram), FAULTY, check);
        }
        default -> {
          int length = Math.max(0, datagram.length + input[at + 3]);
          reassembler.accept(ByteBuffer.wrap(Arrays.copyOf(datagram, length)), FAULTY, check);
        }
      }
    }
    return MESSAGES.size() - undelivered.size();
  }

  @Test
  void aHealthySendersMessagesArriveUnchangedAmongDamagedSegments() {
    Random random = new Random(11);
    int delivered = 0;
    for (int i = 0; i < 300; i++) {
      byte[] input = new byte[random.nextInt(1_024)];
      random.nextBytes(input);
      delivered += play(input);
    }
    assertThat(delivered).isPositive();
  }

  @Test
  void anotherSendersDamagedSegmentsCostAHealthySenderNoMessage() {
    Random random = new Random(12);
    for (int round = 0; round < 100; round++) {
      byte[] input = new byte[40 * DATAGRAMS.size()];
      random.nextBytes(input);
      for (int at = 0; at < input.length; at += 4) {
        // Every tenth step is the healthy sender's next segment, and all others are not its own.
        input[at] = at % 40 == 0 ? (byte) (at / 40) : input[at];
        input[at + 1] = (byte) (at % 40 == 0 ? 0 : random.nextInt(1, 4));
      }
      assertThat(play(input)).isEqualTo(MESSAGES.size());
    }
  }
}
