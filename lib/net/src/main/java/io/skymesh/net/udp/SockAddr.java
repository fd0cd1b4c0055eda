package io.skymesh.net.udp;

import io.skymesh.net.socket.Endpoint;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads and writes Linux's socket addresses in a big-endian buffer. Only the family is in the
 * host's byte order.
 *
 * <pre>
 * sockaddr_in   0 family   2 port   4 address                               16 bytes
 * sockaddr_in6  0 family   2 port   4 flow label   8 address   24 scope     28 bytes
 * </pre>
 */
public final class SockAddr {
  /** This length holds an address of either family, and Linux accepts it for both. */
  static final int BYTES = 28;

  static final short AF_INET = 2;
  static final short AF_INET6 = 10;

  private static final short STORED_AF_INET = inHostOrder(AF_INET);
  private static final short STORED_AF_INET6 = inHostOrder(AF_INET6);

  private SockAddr() {}

  public static byte[] of(Endpoint endpoint) {
    ByteBuffer buffer = ByteBuffer.allocate(BYTES);
    put(buffer, 0, endpoint);
    return buffer.array();
  }

  static void put(ByteBuffer buffer, int offset, Endpoint endpoint) {
    buffer.putShort(offset + 2, (short) endpoint.port());
    if (endpoint.isIpv4()) {
      buffer.putShort(offset, STORED_AF_INET).putInt(offset + 4, (int) endpoint.low());
    } else {
      buffer.putShort(offset, STORED_AF_INET6).putInt(offset + 4, 0).putInt(offset + 24, 0);
      buffer.putLong(offset + 8, endpoint.high()).putLong(offset + 16, endpoint.low());
    }
  }

  public static Endpoint get(ByteBuffer buffer, int offset) {
    int port = buffer.getChar(offset + 2);
    return buffer.getShort(offset) == STORED_AF_INET
        ? Endpoint.ofIpv4(buffer.getInt(offset + 4), port)
        : new Endpoint(buffer.getLong(offset + 8), buffer.getLong(offset + 16), port);
  }

  private static short inHostOrder(short value) {
    return ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN) ? value : Short.reverseBytes(value);
  }
}
