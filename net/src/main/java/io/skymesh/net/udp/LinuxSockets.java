package io.skymesh.net.udp;

import io.skymesh.net.Libc;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Sets up IPv4 sockets with Linux's own calls. */
public final class LinuxSockets {
  static final int ADDRESS_BYTES = 16;

  private static final int AF_INET = 2;
  private static final short FAMILY_AS_BIG_ENDIAN =
      ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN) ? AF_INET : (short) (AF_INET << 8);
  private static final int SOCK_DGRAM = 2;
  private static final int SOCK_RAW = 3;
  private static final int SOL_IP = 0;
  private static final int SOL_SOCKET = 1;
  private static final int SO_SNDBUF = 7;
  private static final int SO_RCVBUF = 8;
  private static final int IP_OPTIONS = 4;
  private static final int IP_MULTICAST_IF = 32;
  private static final int IP_MULTICAST_TTL = 33;
  private static final int IP_ADD_MEMBERSHIP = 35;

  private LinuxSockets() {}

  /** Sends one multicast packet of an IP protocol, which needs {@code CAP_NET_RAW}. */
  public static void sendRaw(
      int protocol, byte[] ipOptions, byte[] message, InetAddress local, InetAddress group)
      throws IOException {
    int socket = Libc.call("socket", AF_INET, SOCK_RAW | Libc.CLOSE_ON_EXEC, protocol);
    try {
      sendMulticastOn(socket, local);
      setOption(socket, SOL_IP, IP_OPTIONS, ipOptions);
      Libc.call(
          "sendto",
          socket,
          message,
          message.length,
          0,
          address(Endpoint.of(group, 0)),
          ADDRESS_BYTES);
    } finally {
      Libc.close(socket);
    }
  }

  static int udp() throws IOException {
    return Libc.call("socket", AF_INET, SOCK_DGRAM | Libc.NON_BLOCKING | Libc.CLOSE_ON_EXEC, 0);
  }

  /** Binds, and gives the address with the port that the kernel chose. */
  static Endpoint bind(int socket, Endpoint wanted) throws IOException {
    byte[] address = address(wanted);
    Libc.call("bind", socket, address, ADDRESS_BYTES);
    Libc.call("getsockname", socket, address, nativeInt(ADDRESS_BYTES));
    return getAddress(ByteBuffer.wrap(address), 0);
  }

  static void setBufferSizes(int socket, int bytes) throws IOException {
    setOption(socket, SOL_SOCKET, SO_RCVBUF, nativeInt(bytes));
    setOption(socket, SOL_SOCKET, SO_SNDBUF, nativeInt(bytes));
  }

  static void sendMulticastOn(int socket, InetAddress local) throws IOException {
    setOption(socket, SOL_IP, IP_MULTICAST_TTL, nativeInt(UdpSocket.multicastTtl(local)));
    setOption(socket, SOL_IP, IP_MULTICAST_IF, local.getAddress());
  }

  static void join(int socket, InetAddress group, InetAddress local) throws IOException {
    setOption(
        socket,
        SOL_IP,
        IP_ADD_MEMBERSHIP,
        ByteBuffer.allocate(8).put(group.getAddress()).put(local.getAddress()).array());
  }

  /** Writes a {@code sockaddr_in} to a big-endian buffer. */
  static void putAddress(ByteBuffer buffer, int offset, Endpoint endpoint) {
    buffer
        .putShort(offset, FAMILY_AS_BIG_ENDIAN)
        .putShort(offset + 2, (short) endpoint.port())
        .putInt(offset + 4, endpoint.ip());
  }

  static Endpoint getAddress(ByteBuffer buffer, int offset) {
    return new Endpoint(buffer.getInt(offset + 4), buffer.getChar(offset + 2));
  }

  private static byte[] address(Endpoint endpoint) {
    ByteBuffer buffer = ByteBuffer.allocate(ADDRESS_BYTES);
    putAddress(buffer, 0, endpoint);
    return buffer.array();
  }

  private static void setOption(int socket, int level, int option, byte[] value)
      throws IOException {
    Libc.call("setsockopt", socket, level, option, value, value.length);
  }

  private static byte[] nativeInt(int value) {
    return ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.nativeOrder()).putInt(value).array();
  }
}
