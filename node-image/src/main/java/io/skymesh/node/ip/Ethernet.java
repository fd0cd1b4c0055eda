package io.skymesh.node.ip;

import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Ipv4;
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

  private Ethernet() {}

  public static byte[] address(int radio, int node) {
    return ByteBuffer.allocate(ADDRESS_BYTES).putInt(PREFIX | radio).putShort((short) node).array();
  }

  /** The node that a frame is addressed to on a radio; {@link Frame#BROADCAST} if it names none. */
  public static int addressee(int radio, byte[] frame) {
    ByteBuffer bytes = ByteBuffer.wrap(frame);
    return bytes.getInt() == (PREFIX | radio) ? bytes.getChar() : Frame.BROADCAST;
  }

  /** The valid IPv4 packet that fills a frame, if there is one. */
  public static byte @Nullable [] packet(byte[] frame) {
    if (frame.length < HEADER_BYTES || ByteBuffer.wrap(frame).getShort(2 * ADDRESS_BYTES) != IPV4) {
      return null;
    }
    byte[] packet = Arrays.copyOfRange(frame, HEADER_BYTES, frame.length);
    return Ipv4.isValid(packet) ? packet : null;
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
