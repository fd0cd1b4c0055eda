package io.skymesh.node.ip;

import io.skymesh.core.air.Ipv4;

/** The layout of a TCP header (RFC 9293, section 3.1). */
public final class Tcp {
  /** The length of a header without options. */
  public static final int HEADER_BYTES = 20;

  public static final int ACKNOWLEDGEMENT_AT = 8;
  public static final int FLAGS_AT = 13;

  public static final byte FIN = 0x01;
  public static final byte SYN = 0x02;
  public static final byte RST = 0x04;
  public static final byte ACK = 0x10;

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
}
