package io.skymesh.core.air;

import java.nio.ByteBuffer;

/**
 * The IPv4 addresses of nodes. Node 0 is 198.18.0.1, node 1 the next, and so on, in the range that
 * RFC 2544 sets aside for benchmarks.
 */
public final class MeshAddress {
  /** The length of the range's prefix. */
  public static final int PREFIX_BITS = 15;

  /** The last address of the range, 198.19.255.255. */
  public static final int BROADCAST = 0xc613ffff;

  private static final int FIRST = 0xc6120001;
  private static final int HEADER_BYTES = 20;

  private MeshAddress() {}

  public static int of(int node) {
    return FIRST + node;
  }

  /** A node's address in dotted notation. */
  public static String text(int node) {
    return Ipv6.Address.ofIpv4(of(node)).text();
  }

  /** The node that has an IP address in a run of {@code nodes} nodes, or -1 if none has. */
  public static int node(int ip, int nodes) {
    return Integer.compareUnsigned(ip - FIRST, nodes) < 0 ? ip - FIRST : -1;
  }

  /** Whether the bytes from an offset to their end are one IPv4 packet, by version and length. */
  public static boolean isPacket(byte[] bytes, int offset) {
    int length = bytes.length - offset;
    return offset >= 0
        && length >= HEADER_BYTES
        && bytes[offset] >> 4 == 4
        && ByteBuffer.wrap(bytes).getChar(offset + 2) == length;
  }

  /** Whether the packet at an offset is addressed to a node. */
  public static boolean isFor(int node, byte[] bytes, int offset) {
    return ByteBuffer.wrap(bytes).getInt(offset + 16) == of(node);
  }
}
