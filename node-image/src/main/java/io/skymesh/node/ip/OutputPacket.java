package io.skymesh.node.ip;

import io.skymesh.core.Seeds;
import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Ipv6;
import java.util.Arrays;

/**
 * A packet that a node's own kernel is about to send. The kernel has yet to find the next hop's
 * hardware address, to cut the packet into segments or fragments, and to fill in its checksums.
 *
 * @param start the packet's first bytes, up to {@link #MAX_BYTES}
 * @param unroutable whether the kernel has no route for the packet, and so has dropped it
 */
public record OutputPacket(byte[] start, boolean unroutable) {
  public static final int MAX_BYTES = 256;

  private static final int UDP_HEADER_BYTES = 8;
  private static final int FRAGMENT_HEADER_BYTES = 8;
  private static final int HASHED_PAYLOAD_BYTES = 32;

  /** Whether some bytes start with a whole IP header. A raw socket can send any bytes. */
  public static boolean isIp(byte[] start) {
    return start.length >= Ipv4.HEADER_BYTES
        && start.length >= (IpPacket.isIpv6(start) ? Ipv6.HEADER_BYTES : Ipv4.headerBytes(start))
        && (IpPacket.isIpv6(start) || start[0] >> 4 == 4);
  }

  /**
   * A hash that a packet shares with the first of its segments or fragments. It leaves out lengths,
   * TCP's flags and the checksums of TCP and UDP.
   */
  public static long fingerprint(byte[] packet) {
    IpHeader header = IpHeader.of(packet);
    long hash = Seeds.mix(header.protocol(), header.fragmentOffset());
    if (IpPacket.isIpv6(packet)) {
      hash = mix(hash, packet, Ipv6.HEADER_BYTES - 16, 16);
    } else {
      hash = Seeds.mix(hash, (long) header.id() << Integer.SIZE ^ Ipv4.destination(packet));
    }
    int at = header.length();
    return switch (header.protocol()) {
      case Ipv4.TCP -> mix(hash, packet, at, 12);
      case Ipv4.UDP ->
          mix(mix(hash, packet, at, 4), packet, at + UDP_HEADER_BYTES, HASHED_PAYLOAD_BYTES);
      case Ipv4.ICMP, Ipv6.ICMP -> mix(hash, packet, at, 8);
      default -> mix(hash, packet, at, 4);
    };
  }

  /** Whether the packet asks to open a TCP connection. */
  public boolean isSyn() {
    IpHeader header = IpHeader.of(start);
    return Tcp.isHandshake(header, start, Tcp.SYN);
  }

  /** How many segments or fragments the packet makes on an interface. */
  public int pieces(int mtu) {
    if (length() <= mtu) {
      return 1;
    }
    IpHeader header = IpHeader.of(start);
    if (header.startsWith(Ipv4.TCP, Tcp.HEADER_BYTES, start)) {
      int headers = header.length() + (start[header.length() + 12] >> 4 & 0xf) * 4;
      return Math.ceilDiv(length() - headers, Math.max(mtu - headers, 1));
    }
    int room = mtu - header.length() - (IpPacket.isIpv6(start) ? FRAGMENT_HEADER_BYTES : 0);
    return Math.ceilDiv(length() - header.length(), Math.max(room & ~7, 1));
  }

  /** Stands in for one piece: the packet's start, with zeros up to its length or the MTU. */
  public byte[] piece(int mtu) {
    return Arrays.copyOf(start, Math.max(Math.min(length(), mtu), IpHeader.of(start).length()));
  }

  private int length() {
    return IpPacket.isIpv6(start) ? Ipv6.HEADER_BYTES + Ipv4.word(start, 4) : Ipv4.word(start, 2);
  }

  private static long mix(long seed, byte[] bytes, int from, int count) {
    long hash = seed;
    for (int at = from; at < from + count && at < bytes.length; at++) {
      hash = Seeds.mix(hash, bytes[at]);
    }
    return hash;
  }
}
