package io.skymesh.node.ip;

import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Ipv6;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds and reads Ethernet frames. The MAC address of a TAP device is 02:53:4d, followed by one
 * byte for the radio and two for the node.
 */
public final class Ethernet {
  public static final int HEADER_BYTES = 14;

  private static final int ADDRESS_BYTES = 6;
  private static final int PREFIX = 0x02534d00;
  private static final short IPV4 = 0x0800;
  private static final short IPV6 = (short) 0x86dd;
  private static final long LINK_LOCAL_PREFIX = 0xfe80L << 48;

  /** How an EUI-64 starts that comes from the MAC address of a TAP device (RFC 4291). */
  private static final long EUI_64_PREFIX = 0x00534dfffeL;

  private Ethernet() {}

  public static byte[] address(int radio, int node) {
    return ByteBuffer.allocate(ADDRESS_BYTES).putInt(PREFIX | radio).putShort((short) node).array();
  }

  /** The node that a frame is addressed to on a radio; {@link Frame#BROADCAST} if it names none. */
  public static int addressee(int radio, byte[] frame) {
    ByteBuffer bytes = ByteBuffer.wrap(frame);
    return bytes.getInt() == (PREFIX | radio) ? bytes.getChar() : Frame.BROADCAST;
  }

  /** The valid IPv4 or IPv6 packet that fills a frame, if there is one. */
  public static byte @Nullable [] packet(byte[] frame) {
    if (frame.length < HEADER_BYTES) {
      return null;
    }
    byte[] packet = Arrays.copyOfRange(frame, HEADER_BYTES, frame.length);
    short type = ByteBuffer.wrap(frame).getShort(2 * ADDRESS_BYTES);
    boolean valid = type == IPV4 ? Ipv4.isValid(packet) : type == IPV6 && Ipv6.isPacket(packet, 0);
    return valid ? packet : null;
  }

  /** A frame's destination address, as a number. */
  public static long destination(byte[] frame) {
    return ByteBuffer.wrap(frame).getLong(0) >>> 16;
  }

  /** A frame's source address, as a number. */
  public static long source(byte[] frame) {
    return ByteBuffer.wrap(frame).getLong(ADDRESS_BYTES) >>> 16;
  }

  /** Whether an address is of the kind that Skymesh gives to a TAP device. */
  public static boolean isAssigned(long address) {
    return address >>> 24 == PREFIX >>> 8;
  }

  public static boolean isMulticast(long address) {
    return (address >>> 40 & 1) != 0;
  }

  /** The node whose kernel derives a link-local address from a TAP's MAC address, or else -1. */
  public static int nodeOf(Ipv6.Address address) {
    boolean derived = address.high() == LINK_LOCAL_PREFIX && address.low() >>> 24 == EUI_64_PREFIX;
    return derived ? (int) (address.low() & 0xffff) : -1;
  }

  /** A frame for a node's own kernel, with a source address that belongs to no node. */
  public static byte[] frame(int radio, int node, byte[] packet) {
    return ByteBuffer.allocate(HEADER_BYTES + packet.length)
        .put(address(radio, node))
        .put(address(radio, Frame.BROADCAST))
        .putShort(IPV4)
        .put(packet)
        .array();
  }
}
