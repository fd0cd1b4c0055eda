package io.skymesh.node.model.apps;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.Ipv4;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.model.NodeFixture;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The fuzz target of what applications send: IP packets on a TUN, or with {@code fuzz.case=tap}
 * Ethernet frames. Such packets also arrive from the channel. {@code bench/fuzz} runs it under
 * Jazzer.
 */
public class DeviceFuzzTest {
  private static final int PACKET_BYTES = 48;

  public static void fuzzerTestOneInput(byte[] bytes) {
    check(bytes, "tap".equals(System.getProperty("fuzz.case")));
  }

  /**
   * Each block of the input flips bits of one valid packet, and its first byte sets the packet's
   * length. The packets are outgoing and incoming by turns.
   */
  private static NodeStats check(byte[] input, boolean tap) {
    NodeFixture fixture =
        new NodeFixture(tap ? "external" : "direct", NetworkSpec.Location.LEARNED, 0);
    for (int at = 0; at < input.length; at += PACKET_BYTES) {
      boolean out = at / PACKET_BYTES % 2 == 0;
      byte[] bytes =
          NodeFixture.packet(
              out ? 0 : 1, out ? 1 : 0, 0, Ipv4.HEADER_BYTES + 7 * Byte.toUnsignedInt(input[at]));
      bytes = tap ? Ethernet.frame(0, out ? 1 : 0, bytes) : bytes;
      for (int i = 1; i < PACKET_BYTES && at + i < input.length && i <= bytes.length; i++) {
        bytes[i - 1] ^= input[at + i];
      }
      if (out) {
        fixture.fromKernel(bytes, at);
      } else {
        fixture.fromChannel(bytes, 0, at);
      }
    }
    NodeStats stats = fixture.stats();
    if (!tap) {
      assertThat(fixture.frames)
          .hasSize((int) stats.sent())
          .allMatch(frame -> frame.bytes().length <= 1_500);
      assertThat(fixture.kernel).allMatch(DeviceFuzzTest::hasValidHeader);
    }
    return stats;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void damagedPacketsStopNoNode(boolean tap) {
    Random random = new Random(10);
    long delivered = 0;
    for (int i = 0; i < 200; i++) {
      byte[] input = new byte[6 * PACKET_BYTES];
      random.ints(12, 0, input.length).forEach(at -> input[at] = (byte) random.nextInt());
      delivered += check(input, tap).delivered();
    }
    assertThat(delivered).as("of 600 that came from the air").isBetween(1L, 599L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyUndamagedPacketIsSentOrDelivered(boolean tap) {
    NodeStats stats = check(new byte[6 * PACKET_BYTES], tap);
    assertThat(List.of(stats.sent(), stats.delivered())).containsExactly(3L, 3L);
  }

  /** By RFC 791 and RFC 1071: the version, the total length, and a header that sums to all ones. */
  private static boolean hasValidHeader(byte[] packet) {
    ByteBuffer in = ByteBuffer.wrap(packet);
    int sum = IntStream.range(0, 2 * (packet[0] & 0xf)).map(word -> in.getChar(2 * word)).sum();
    return packet[0] >> 4 == 4 && in.getChar(2) == packet.length && sum % 0xffff == 0;
  }
}
