package io.skymesh.net.udp;

import io.skymesh.net.socket.Endpoint;
import io.skymesh.net.socket.Libc;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Sets up sockets with Linux's own calls. */
public final class LinuxSockets {
  private static final int SOCK_DGRAM = 2;
  private static final int SOCK_RAW = 3;
  private static final int SOL_IP = 0;
  private static final int SOL_SOCKET = 1;
  private static final int SOL_IPV6 = 41;
  private static final int SO_SNDBUF = 7;
  private static final int SO_RCVBUF = 8;
  private static final int IP_OPTIONS = 4;
  private static final int IP_MULTICAST_IF = 32;
  private static final int IP_MULTICAST_TTL = 33;
  private static final int IP_ADD_MEMBERSHIP = 35;
  private static final int IPV6_MULTICAST_IF = 17;
  private static final int IPV6_MULTICAST_HOPS = 18;
  private static final int IPV6_ADD_MEMBERSHIP = 20;

  private LinuxSockets() {}

  /** Sends one IPv4 multicast packet of an IP protocol, which needs {@code CAP_NET_RAW}. */
  public static void sendRaw(
      int protocol, byte[] ipOptions, byte[] message, InetAddress local, InetAddress group)
      throws IOException {
    int socket = Libc.call("socket", SockAddr.AF_INET, SOCK_RAW | Libc.CLOSE_ON_EXEC, protocol);
    try {
      sendMulticastOn(socket, local);
      setOption(socket, SOL_IP, IP_OPTIONS, ipOptions);
      Libc.call(
          "sendto",
          socket,
          message,
          message.length,
          0,
          SockAddr.of(Endpoint.of(group, 0)),
          SockAddr.BYTES);
    } finally {
      Libc.close(socket);
    }
  }

  /** Opens a UDP socket in the family of the address that it will be bound to. */
  static int udp(Endpoint bind) throws IOException {
    int family = bind.isIpv4() ? SockAddr.AF_INET : SockAddr.AF_INET6;
    return Libc.call("socket", family, SOCK_DGRAM | Libc.NON_BLOCKING | Libc.CLOSE_ON_EXEC, 0);
  }

  /** Binds a socket, and returns its address with the port that the kernel chose. */
  static Endpoint bind(int socket, Endpoint wanted) throws IOException {
    byte[] address = SockAddr.of(wanted);
    Libc.call("bind", socket, address, SockAddr.BYTES);
    Libc.call("getsockname", socket, address, nativeInt(SockAddr.BYTES));
    return SockAddr.get(ByteBuffer.wrap(address), 0);
  }

  static void setBufferSizes(int socket, int bytes) throws IOException {
    setOption(socket, SOL_SOCKET, SO_RCVBUF, nativeInt(bytes));
    setOption(socket, SOL_SOCKET, SO_SNDBUF, nativeInt(bytes));
  }

  static void sendMulticastOn(int socket, InetAddress local) throws IOException {
    byte[] ttl = nativeInt(UdpSocket.multicastTtl(local));
    if (local instanceof Inet4Address) {
      setOption(socket, SOL_IP, IP_MULTICAST_TTL, ttl);
      setOption(socket, SOL_IP, IP_MULTICAST_IF, interfaceId(local));
    } else {
      setOption(socket, SOL_IPV6, IPV6_MULTICAST_HOPS, ttl);
      setOption(socket, SOL_IPV6, IPV6_MULTICAST_IF, interfaceId(local));
    }
  }

  /** Both {@code ip_mreq} and {@code ipv6_mreq} are the group followed by the interface. */
  static void join(int socket, InetAddress group, InetAddress local) throws IOException {
    byte[] address = group.getAddress();
    byte[] request =
        ByteBuffer.allocate(address.length + 4).put(address).put(interfaceId(local)).array();
    if (group instanceof Inet4Address) {
      setOption(socket, SOL_IP, IP_ADD_MEMBERSHIP, request);
    } else {
      setOption(socket, SOL_IPV6, IPV6_ADD_MEMBERSHIP, request);
    }
  }

  /** IPv4 names an interface by its address, and IPv6 by its index. */
  private static byte[] interfaceId(InetAddress local) throws IOException {
    return local instanceof Inet4Address
        ? local.getAddress()
        : nativeInt(UdpSocket.interfaceOf(local).getIndex());
  }

  private static void setOption(int socket, int level, int option, byte[] value)
      throws IOException {
    Libc.call("setsockopt", socket, level, option, value, value.length);
  }

  private static byte[] nativeInt(int value) {
    return ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.nativeOrder()).putInt(value).array();
  }
}
