package io.skymesh.node.ip;

import io.skymesh.core.air.InternetChecksum;
import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshAddress;
import java.nio.ByteBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Builds the ICMP errors for packets that cannot be sent (RFC 792, RFC 1191, RFC 4443). The result
 * is null where RFC 1122 forbids an error: for an ICMP error, a later fragment, or a packet to many
 * hosts.
 */
public final class IcmpErrors {
  private static final byte DESTINATION_UNREACHABLE = 3;
  private static final byte V6_DESTINATION_UNREACHABLE = 1;
  private static final byte V6_PACKET_TOO_BIG = 2;
  private static final byte V6_NO_ROUTE = 0;
  private static final byte V6_ADDRESS_UNREACHABLE = 3;
  private static final int NET_UNREACHABLE = 0;
  private static final int HOST_UNREACHABLE = 1;
  private static final int FRAGMENTATION_NEEDED = 4;
  private static final int HEADER_BYTES = 8;
  private static final int MAX_BYTES = 576;
  private static final Set<Integer> ERROR_TYPES = Set.of(3, 4, 5, 11, 12);
  private static final int FIRST_MULTICAST = 0xe0000000;

  private IcmpErrors() {}

  public static byte @Nullable [] hostUnreachable(byte[] packet) {
    return unreachable(packet, false);
  }

  /**
   * The error that ends a TCP connection attempt, with {@code ENETUNREACH} if {@code noRoute} and
   * otherwise with {@code EHOSTUNREACH}.
   */
  public static byte @Nullable [] unreachable(byte[] packet, boolean noRoute) {
    return IpPacket.isIpv6(packet)
        ? answerInIpv6(
            packet, V6_DESTINATION_UNREACHABLE, noRoute ? V6_NO_ROUTE : V6_ADDRESS_UNREACHABLE, 0)
        : answer(packet, noRoute ? NET_UNREACHABLE : HOST_UNREACHABLE, 0);
  }

  /** The error from which the sender learns the MTU of the path. */
  public static byte @Nullable [] tooBig(byte[] packet, int mtu) {
    return IpPacket.isIpv6(packet)
        ? answerInIpv6(packet, V6_PACKET_TOO_BIG, (byte) 0, mtu)
        : answer(packet, FRAGMENTATION_NEEDED, mtu);
  }

  private static byte @Nullable [] answerInIpv6(byte[] packet, byte type, byte code, int mtu) {
    IpHeader header = IpHeader.of(packet);
    // The types of errors are those below 128.
    boolean isError = header.startsWith(Ipv6.ICMP, 1, packet) && packet[header.length()] >= 0;
    if (isError || IpPacket.isForGroup(packet)) {
      return null;
    }
    int quoted = Math.min(packet.length, Ipv6.MIN_MTU - Ipv6.HEADER_BYTES - HEADER_BYTES);
    int length = HEADER_BYTES + quoted;
    byte[] answer = Ipv6.start(Ipv6.destination(packet), Ipv6.source(packet), Ipv6.ICMP, length);
    ByteBuffer out = ByteBuffer.wrap(answer).position(Ipv6.HEADER_BYTES).put(type).put(code);
    // The checksum covers the addresses, the length and the protocol (RFC 8200, section 8.1).
    out.putShort((short) (length + Ipv6.ICMP)).putInt(mtu).put(packet, 0, quoted);
    out.putShort(Ipv6.HEADER_BYTES + 2, InternetChecksum.of(answer, 8, answer.length));
    return answer;
  }

  /**
   * The error comes from the packet's destination, as a kernel ignores one from its own address.
   */
  private static byte @Nullable [] answer(byte[] packet, int code, int mtu) {
    int header = Ipv4.headerBytes(packet);
    int destination = Ipv4.destination(packet);
    boolean isError =
        Ipv4.protocol(packet) == Ipv4.ICMP
            && (packet.length == header || ERROR_TYPES.contains(packet[header] & 0xff));
    boolean forMany =
        Integer.compareUnsigned(destination, FIRST_MULTICAST) >= 0
            || destination == MeshAddress.BROADCAST;
    if (isError || forMany || Ipv4.fragmentOffset(packet) != 0) {
      return null;
    }
    int quoted = Math.min(packet.length, MAX_BYTES - Ipv4.HEADER_BYTES - HEADER_BYTES);
    int from = destination;
    int to = Ipv4.source(packet);
    byte[] answer = Ipv4.start(from, to, Ipv4.ICMP, 0, HEADER_BYTES + quoted);
    ByteBuffer out = Ipv4.payload(answer);
    out.put(DESTINATION_UNREACHABLE).put((byte) code).putShort((short) 0);
    out.putInt(mtu).put(packet, 0, quoted);
    out.putShort(2, InternetChecksum.of(answer, Ipv4.HEADER_BYTES, answer.length));
    return answer;
  }
}
