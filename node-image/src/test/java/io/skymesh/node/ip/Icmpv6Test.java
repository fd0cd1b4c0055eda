package io.skymesh.node.ip;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The errors of RFC 4443. */
class Icmpv6Test {
  private static final String SOURCE = "fd73:6b79::1";
  private static final String DESTINATION = "fd73:6b79::4";

  private static byte[] packet(String from, String to, int next, byte[] payload) {
    return ByteBuffer.allocate(40 + payload.length)
        .putInt(0x60000000)
        .putShort((short) payload.length)
        .put((byte) next)
        .put((byte) 64)
        .put(InetAddress.ofLiteral(from).getAddress())
        .put(InetAddress.ofLiteral(to).getAddress())
        .put(payload)
        .array();
  }

  @Test
  void anErrorOfAnyLengthQuotesWhatFitsAndHasAValidChecksum() {
    Random random = new Random(23);
    for (int length = 0; length < 1_600; length++) {
      byte[] payload = new byte[length];
      random.nextBytes(payload);
      byte[] packet = packet(SOURCE, DESTINATION, 17, payload);
      int quoted = Math.min(packet.length, 1_280 - 48);
      byte[] message =
          ByteBuffer.allocate(8 + quoted)
              .putInt(0x02000000)
              .putInt(70_000)
              .put(packet, 0, quoted)
              .array();
      byte[] expected = packet(DESTINATION, SOURCE, 58, message);
      ByteBuffer.wrap(expected).putChar(42, checksum(expected));
      assertThat(IcmpErrors.tooBig(packet, 70_000)).isEqualTo(expected);
    }
  }

  /** RFC 8200, section 8.1. The padding completes the last word of an odd length. */
  private static char checksum(byte[] packet) {
    int length = packet.length - 40;
    ByteBuffer covered = ByteBuffer.allocate(40 + length + length % 2);
    covered.put(packet, 8, 32).putInt(length).putInt(58).put(packet, 40, length);
    int sum = IntStream.range(0, covered.capacity() / 2).map(i -> covered.getChar(2 * i)).sum();
    while (sum > 0xffff) {
      sum = (sum >> 16) + (sum & 0xffff);
    }
    return (char) ~sum;
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "false, 3"})
  void unreachableSaysWhetherTheRouteOrTheAddressIsMissing(boolean noRoute, byte code) {
    byte[] error = IcmpErrors.unreachable(packet(SOURCE, DESTINATION, 6, new byte[20]), noRoute);
    assertThat(Arrays.copyOfRange(error, 40, 42)).containsExactly(1, code);
    assertThat(checksum(error)).isEqualTo((char) 0);
  }

  /** The payloads are an echo request and an error, also behind hop-by-hop options. */
  @ParameterizedTest
  @CsvSource({
    "fd73:6b79::4, 58, 8000000000000000, true",
    "fd73:6b79::4, 58, 0100000000000000, false",
    "fd73:6b79::4, 0, 3a000104000000008000000000000000, true",
    "fd73:6b79::4, 0, 3a000104000000000100000000000000, false",
    "ff15::7, 58, 8000000000000000, false"
  })
  void noErrorAnswersAnErrorOrAMulticast(String to, int next, String payload, boolean answered) {
    byte[] packet = packet(SOURCE, to, next, HexFormat.of().parseHex(payload));
    assertThat(IcmpErrors.hostUnreachable(packet) != null).isEqualTo(answered);
  }
}
