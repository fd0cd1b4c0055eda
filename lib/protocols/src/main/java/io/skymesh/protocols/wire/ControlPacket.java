package io.skymesh.protocols.wire;

import io.skymesh.core.air.Frame;
import io.skymesh.core.air.InternetChecksum;
import io.skymesh.core.air.MeshAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A routing message in a UDP datagram over IPv4, as the RFCs specify, so that standard dissectors
 * can read it.
 *
 * @param to a node, or {@link Frame#BROADCAST}
 */
public record ControlPacket(int from, int to, int ttl, int port, byte[] payload) {
  private static final int IP_BYTES = 20;
  private static final int HEADER_BYTES = 28;
  private static final int UDP = 17;

  /** Decodes a frame. Returns null unless it is an intact datagram for the port. */
  public static @Nullable ControlPacket read(byte[] frame, int port) {
    ByteBuffer in = ByteBuffer.wrap(frame);
    if (frame.length < HEADER_BYTES
        || !MeshAddress.isPacket(frame, 0)
        || frame[9] != UDP
        || in.getChar(22) != port
        || InternetChecksum.of(frame, 0, IP_BYTES) != 0
        || udpChecksum(frame) != 0) {
      return null;
    }
    return new ControlPacket(
        node(in.getInt(12)),
        in.getInt(16) == -1 ? Frame.BROADCAST : node(in.getInt(16)),
        frame[8] & 0xff,
        port,
        Arrays.copyOfRange(frame, HEADER_BYTES, frame.length));
  }

  /**
   * Reads an IPv4 address and returns the node that has it.
   *
   * @throws IllegalArgumentException if no node can have the address
   */
  public static int getNode(ByteBuffer in) {
    int node = node(in.getInt());
    if (node < 0) {
      throw new IllegalArgumentException("not a node's address");
    }
    return node;
  }

  public byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + payload.length);
    out.putShort((short) 0x4500)
        .putShort((short) out.capacity())
        .putInt(0x4000)
        .put((byte) ttl)
        .put((byte) UDP)
        .putShort((short) 0);
    out.putInt(MeshAddress.of(from)).putInt(to == Frame.BROADCAST ? -1 : MeshAddress.of(to));
    out.putShort((short) port)
        .putShort((short) port)
        .putShort((short) (out.capacity() - IP_BYTES))
        .putShort((short) 0)
        .put(payload);
    short sum = udpChecksum(out.array());
    // UDP sends a checksum of 0 as 0xffff, because 0 means that there is no checksum.
    return out.putShort(10, InternetChecksum.of(out.array(), 0, IP_BYTES))
        .putShort(26, sum == 0 ? -1 : sum)
        .array();
  }

  private static int node(int ip) {
    return MeshAddress.node(ip, Frame.BROADCAST);
  }

  /** The two addresses of the pseudo-header come just before the datagram. */
  private static short udpChecksum(byte[] packet) {
    return InternetChecksum.of(UDP + packet.length - IP_BYTES, packet, 12, packet.length);
  }
}
