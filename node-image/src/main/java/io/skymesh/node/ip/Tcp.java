package io.skymesh.node.ip;

import io.skymesh.core.air.InternetChecksum;
import io.skymesh.core.air.Ipv4;

/** The layout of a TCP header (RFC 9293, section 3.1). */
public final class Tcp {
  /** The length of a header without options. */
  public static final int HEADER_BYTES = 20;

  public static final int SEQUENCE_AT = 4;
  public static final int ACKNOWLEDGEMENT_AT = 8;
  public static final int FLAGS_AT = 13;
  public static final int CHECKSUM_AT = 16;

  public static final byte FIN = 0x01;
  public static final byte SYN = 0x02;
  public static final byte RST = 0x04;
  public static final byte PSH = 0x08;
  public static final byte ACK = 0x10;
  public static final byte CWR = (byte) 0x80;

  private Tcp() {}

  /**
   * Whether a packet is a step of the opening handshake.
   *
   * @param step {@link #SYN} for the client's request, and that with {@link #ACK} for the answer
   */
  static boolean isHandshake(IpHeader header, byte[] packet, int step) {
    return header.startsWith(Ipv4.TCP, HEADER_BYTES, packet)
        && (packet[header.length() + FLAGS_AT] & (SYN | ACK)) == step;
  }

  /** Where the payload begins in a packet whose TCP header is at an offset. */
  static int payloadAt(byte[] packet, int tcpAt) {
    return tcpAt + (packet[tcpAt + 12] >> 4 & 0xf) * 4;
  }

  /** The sum of the words of an IPv4 packet's pseudo-header, for a segment of some length. */
  static long pseudoHeader(byte[] packet, int tcpBytes) {
    return Integer.toUnsignedLong(Ipv4.source(packet))
        + Integer.toUnsignedLong(Ipv4.destination(packet))
        + Ipv4.TCP
        + tcpBytes;
  }

  /** The checksum of the segment in an IPv4 packet. It is 0 if the segment's own is right. */
  static short checksum(byte[] packet) {
    int tcpAt = Ipv4.headerBytes(packet);
    return InternetChecksum.of(
        pseudoHeader(packet, packet.length - tcpAt), packet, tcpAt, packet.length);
  }
}
