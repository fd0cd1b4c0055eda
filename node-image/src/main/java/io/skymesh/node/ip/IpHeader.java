package io.skymesh.node.ip;

import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Ipv6;
import java.nio.ByteBuffer;
import java.util.Set;

/**
 * What an IPv4 header, or an IPv6 header with its extension headers, says of the payload.
 *
 * @param length where the payload starts
 * @param id what the fragments of one packet share; 0 in an IPv6 packet that is no fragment
 * @param fragmentOffset where a fragment's payload lies in the whole packet's, in bytes
 */
public record IpHeader(
    int protocol, int length, int id, int fragmentOffset, boolean hasMoreFragments) {
  private static final Set<Integer> LINK_CONTROL_TYPES =
      Set.of(130, 131, 132, 133, 134, 135, 136, 137, 143);
  private static final int IGMP = 2;
  private static final int HOP_BY_HOP = 0;
  private static final int ROUTING = 43;
  private static final int FRAGMENT = 44;
  private static final int DESTINATION_OPTIONS = 60;
  private static final int EXTENSION_UNIT_BYTES = 8;

  /** Whether a valid packet is of IGMP, multicast listener discovery or neighbour discovery. */
  public static boolean isLinkControl(byte[] packet) {
    if (!IpPacket.isIpv6(packet)) {
      return Ipv4.protocol(packet) == IGMP;
    }
    IpHeader header = of(packet);
    return header.startsWith(Ipv6.ICMP, 1, packet)
        && LINK_CONTROL_TYPES.contains(packet[header.length] & 0xff);
  }

  /** Reads the header of a valid packet. The packet's end may be cut off. */
  public static IpHeader of(byte[] packet) {
    if (!IpPacket.isIpv6(packet)) {
      return new IpHeader(
          Ipv4.protocol(packet),
          Ipv4.headerBytes(packet),
          Ipv4.id(packet),
          Ipv4.fragmentOffset(packet),
          Ipv4.hasMoreFragments(packet));
    }
    int next = packet[6] & 0xff;
    int at = Ipv6.HEADER_BYTES;
    int id = 0;
    int offsetAndFlags = 0;
    while (isExtension(next) && offsetAndFlags < 8 && at + EXTENSION_UNIT_BYTES <= packet.length) {
      int units = 1 + (packet[at + 1] & 0xff);
      if (next == FRAGMENT) {
        units = 1;
        offsetAndFlags = Ipv4.word(packet, at + 2);
        id = ByteBuffer.wrap(packet).getInt(at + 4);
      }
      next = packet[at] & 0xff;
      at = Math.min(at + units * EXTENSION_UNIT_BYTES, packet.length);
    }
    return new IpHeader(next, at, id, offsetAndFlags & ~7, (offsetAndFlags & 1) != 0);
  }

  /** A view of what follows this header in its packet. */
  public ByteBuffer payload(byte[] packet) {
    return ByteBuffer.wrap(packet).position(length).slice();
  }

  /** Whether the packet has at least so many bytes of a protocol's own header. */
  public boolean startsWith(int wanted, int headerBytes, byte[] packet) {
    return protocol == wanted && fragmentOffset == 0 && packet.length >= length + headerBytes;
  }

  private static boolean isExtension(int next) {
    return next == HOP_BY_HOP || next == ROUTING || next == FRAGMENT || next == DESTINATION_OPTIONS;
  }
}
