package io.skymesh.node.model;

import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.scenario.Flow;
import java.nio.ByteBuffer;

/** The real IPv4 and UDP packets of constant-rate traffic. */
final class UdpPackets {
  private static final int IP_HEADER_BYTES = 20;
  private static final int HEADER_BYTES = IP_HEADER_BYTES + 8;

  private static final byte TTL = 64;
  private static final byte UDP = 17;
  private static final short DISCARD_PORT = 9;
  private static final int FIRST_SOURCE_PORT = 49_152;

  private UdpPackets() {}

  /** A packet whose payload is zeros. IPv4 allows a UDP checksum of 0, which means none. */
  static byte[] of(Flow flow, long sequence) {
    int length = HEADER_BYTES + flow.payloadBytes();
    ByteBuffer out = ByteBuffer.allocate(length);
    out.putShort((short) 0x4500)
        .putShort((short) length)
        .putShort((short) sequence)
        .putShort((short) 0);
    out.put(TTL)
        .put(UDP)
        .putShort((short) 0)
        .putInt(MeshAddress.of(flow.from()))
        .putInt(MeshAddress.of(flow.to()));
    out.putShort((short) (FIRST_SOURCE_PORT | flow.id()))
        .putShort(DISCARD_PORT)
        .putShort((short) (length - IP_HEADER_BYTES));
    return out.putShort(10, (short) ~headerSum(out)).array();
  }

  /** Whether the bytes are a whole packet for the node with this address. */
  static boolean isFor(int address, byte[] packet) {
    return MeshAddress.isPacket(packet, 0)
        && headerSum(ByteBuffer.wrap(packet)) == 0xffff
        && MeshAddress.isFor(address, packet, 0);
  }

  private static int headerSum(ByteBuffer packet) {
    int sum = 0;
    for (int i = 0; i < IP_HEADER_BYTES; i += 2) {
      sum += packet.getChar(i);
      sum = (sum & 0xffff) + (sum >>> 16);
    }
    return sum;
  }
}
