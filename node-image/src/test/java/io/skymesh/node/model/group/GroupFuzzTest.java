package io.skymesh.node.model.group;

import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshIpv6;
import io.skymesh.core.air.Trace;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.node.model.NodeFixture;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * The fuzz target of IPv6's headers and of flooded frames. {@code bench/fuzz} runs it under Jazzer.
 */
public class GroupFuzzTest {
  /** Each block is a kind of packet, how much to cut off, and bits to flip in what is left. */
  private static final int BLOCK_BYTES = 80;

  private static final int KINDS = 5;
  private static final Ipv6.Address ALL_NODES = new Ipv6.Address(0xff02L << 48, 1);

  /** Hop-by-hop options, the header of a first fragment, and a UDP datagram. */
  private static final byte[] PAYLOAD =
      HexFormat.of().parseHex("2c00010400000000" + "1100000100000007" + "c0000009000c0000cafebabe");

  public static void fuzzerTestOneInput(byte[] input) {
    check(input);
  }

  private static NodeFixture check(byte[] input) {
    NodeFixture node = new NodeFixture("greedy", NetworkSpec.Location.LEARNED, 0);
    int blocks = input.length / BLOCK_BYTES;
    for (int i = 0; i < blocks; i++) {
      byte[] block = Arrays.copyOfRange(input, i * BLOCK_BYTES, (i + 1) * BLOCK_BYTES);
      switch (Byte.toUnsignedInt(block[0]) % KINDS) {
        case 0 -> node.fromKernel(damaged(packet(0, ALL_NODES), block), i);
        case 1 -> node.fromKernel(damaged(packet(0, MeshIpv6.of(1)), block), i);
        case 2 -> node.fromKernel(damaged(packet(0, MeshIpv6.of(99)), block), i);
        case 3 ->
            hear(
                node,
                damaged(new GroupHeader(1, i, 2).frame(packet(1, ALL_NODES), false), block),
                i);
        default ->
            hear(
                node,
                new GroupHeader(1, i, 2).frame(damaged(packet(1, ALL_NODES), block), false),
                i);
      }
    }
    assertThat(node.transmissions(Frame.Kind.GROUP)).hasSizeLessThanOrEqualTo(blocks);
    assertThat(node.kernel).hasSizeLessThanOrEqualTo(blocks).allMatch(GroupFuzzTest::hasItsLength);
    return node;
  }

  private static byte[] packet(int from, Ipv6.Address to) {
    byte[] packet = Ipv6.start(MeshIpv6.of(from), to, 0, PAYLOAD.length);
    ByteBuffer.wrap(packet).put(Ipv6.HEADER_BYTES, PAYLOAD);
    return packet;
  }

  private static byte[] damaged(byte[] bytes, byte[] block) {
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] ^= block[2 + i];
    }
    return Arrays.copyOf(bytes, bytes.length - Byte.toUnsignedInt(block[1]) % bytes.length);
  }

  private static void hear(NodeFixture node, byte[] bytes, long timeNs) {
    Frame frame =
        new Frame(
            0, 1, Frame.BROADCAST, Frame.Kind.GROUP, new Trace(1, 0, 68, 1, 0), timeNs, bytes);
    node.node.onDownlink(new AirMessage.Receive(timeNs, frame), timeNs);
    node.runUntil(timeNs);
  }

  /** Whether the header of either version states the packet's true length. */
  private static boolean hasItsLength(byte[] packet) {
    ByteBuffer in = ByteBuffer.wrap(packet);
    return packet.length == (packet[0] >> 4 == 6 ? 40 + in.getChar(4) : in.getChar(2));
  }

  private static byte[] oneOfEachKind() {
    byte[] input = new byte[KINDS * BLOCK_BYTES];
    for (int kind = 0; kind < KINDS; kind++) {
      input[kind * BLOCK_BYTES] = (byte) kind;
    }
    return input;
  }

  /** The kernel gets an error for the address that no node has, and the two flooded packets. */
  @Test
  void undamagedPacketsAreSentDeliveredOrRefused() {
    NodeFixture node = check(oneOfEachKind());
    assertThat(node.stats().sent()).isOne();
    assertThat(node.kernel).hasSize(3);
    assertThat(node.transmissions(Frame.Kind.GROUP)).hasSize(3);
  }

  @Test
  void damagedPacketsStopNoNode() {
    Random random = new Random(23);
    int written = 0;
    for (int i = 0; i < 1_000; i++) {
      byte[] input = oneOfEachKind();
      random.ints(20, 0, input.length).forEach(at -> input[at] = (byte) random.nextInt());
      written += check(input).kernel.size();
    }
    assertThat(written).as("of 3,000 without damage").isBetween(1, 2_999);
  }
}
