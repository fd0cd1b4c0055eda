package io.skymesh.node.device;

import io.skymesh.net.socket.Libc;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Makes and sets up network interfaces in the namespace of the thread that opened it. Each step can
 * be repeated safely, so a daemon can take over from an earlier one.
 */
final class InterfaceConfigurator {
  static final int MAX_NAME_LENGTH = 15;

  private static final int REQUEST_BYTES = 40;
  private static final int READ_WRITE = 2;
  private static final short AF_INET = 2;
  private static final int SOCK_DGRAM = 2;
  private static final short ARPHRD_ETHER = 1;
  private static final short IFF_UP = 1;
  private static final int IFF_TUN = 1;
  private static final int IFF_TAP = 2;
  private static final int IFF_NO_PI = 0x1000;
  private static final int IFF_VNET_HDR = 0x4000;
  private static final int TUN_F_CSUM = 1;
  private static final int TUN_F_TSO4 = 2;
  private static final long TUNSETOFFLOAD = 0x400454d0L;
  private static final long TUNSETIFF = 0x400454caL;
  private static final long TUNSETPERSIST = 0x400454cbL;
  private static final long TUNSETCARRIER = 0x400454e2L;
  private static final long TUNGETIFF = 0x800454d2L;
  private static final int SIOCGIFFLAGS = 0x8913;
  private static final int SIOCSIFFLAGS = 0x8914;
  private static final int SIOCSIFADDR = 0x8916;
  private static final int SIOCSIFBRDADDR = 0x891a;
  private static final int SIOCSIFNETMASK = 0x891c;
  private static final int SIOCSIFMTU = 0x8922;
  private static final int SIOCSIFHWADDR = 0x8924;
  private static final int SIOCGIFINDEX = 0x8933;
  private static final int AF_INET6 = 10;
  private static final int IFINFOMSG_BYTES = 16;
  private static final short RTM_GETLINK = 18;
  private static final short RTM_SETLINK = 19;
  private static final short IFLA_IFNAME = 3;
  private static final short IFLA_TXQLEN = 13;
  private static final short IFLA_STATS64 = 23;
  private static final int TX_DROPPED_AT = 7 * Long.BYTES;
  private static final short IFLA_AF_SPEC = 26;
  private static final short IFLA_INET6_ADDR_GEN_MODE = 8;
  private static final byte IN6_ADDR_GEN_MODE_NONE = 1;

  /** The interface's queue is long, so that the radio's queue is the one that fills. */
  private static final int QUEUE_PACKETS = 10_000;

  private final NetlinkSocket netlink = new NetlinkSocket(NetlinkSocket.ROUTE, 0);
  private final int socket;

  InterfaceConfigurator() throws IOException {
    socket = Libc.call("socket", AF_INET, SOCK_DGRAM | Libc.CLOSE_ON_EXEC, 0);
  }

  /**
   * Opens a TUN, or a TAP if a hardware address is given, and returns its descriptor. The interface
   * and its routes outlive the daemon.
   *
   * @param offloads whether the daemon cuts TCP segments and fills in checksums, and not the kernel
   */
  int attach(String name, byte @Nullable [] hardware, int mtu, boolean offloads)
      throws IOException {
    int descriptor =
        open(name, (hardware == null ? IFF_TUN : IFF_TAP) | (offloads ? IFF_VNET_HDR : 0));
    if (offloads) {
      Libc.call("ioctl", descriptor, TUNSETOFFLOAD, TUN_F_CSUM | TUN_F_TSO4);
    }
    Libc.call("ioctl", descriptor, TUNSETPERSIST, 1);
    if (hardware != null) {
      set(SIOCSIFHWADDR, request(name).putShort(ARPHRD_ETHER).put(hardware));
    }
    set(SIOCSIFMTU, request(name).putInt(mtu));
    // A user namespace is refused the ioctl for the queue's length.
    netlink.require("queue length", setLink(name).number(IFLA_TXQLEN, QUEUE_PACKETS));
    return descriptor;
  }

  /** Opens a TUN that has no address of any kind, and that ends with the daemon. */
  int attachTransient(String name, int mtu) throws IOException {
    int descriptor = open(name, IFF_TUN);
    set(SIOCSIFMTU, request(name).putInt(mtu));
    withoutOwnIpv6Address(name);
    return descriptor;
  }

  /** Keeps the kernel from making up a link-local address. This fails only if there is no IPv6. */
  void withoutOwnIpv6Address(String name) {
    netlink.request(
        setLink(name)
            .nested(
                IFLA_AF_SPEC,
                families ->
                    families.nested(
                        AF_INET6,
                        ipv6 ->
                            ipv6.bytes(
                                IFLA_INET6_ADDR_GEN_MODE, new byte[] {IN6_ADDR_GEN_MODE_NONE}))));
  }

  /** An interface's index, or 0 if there is no such interface. */
  int index(String name) {
    byte[] answer = request(name).array();
    try {
      Libc.call("ioctl", socket, SIOCGIFINDEX, answer);
    } catch (IOException e) {
      return 0;
    }
    return ByteBuffer.wrap(answer).order(ByteOrder.nativeOrder()).getInt(MAX_NAME_LENGTH + 1);
  }

  /** Whether a descriptor from {@link #attach} still has its interface. */
  static boolean exists(int descriptor) {
    try {
      Libc.call("ioctl", descriptor, TUNGETIFF, new byte[REQUEST_BYTES]);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** Gives an interface its address, and with that a route to all of the prefix. */
  void address(String name, int ip, int prefixBits) throws IOException {
    int mask = -1 << (Integer.SIZE - prefixBits);
    set(SIOCSIFADDR, withAddress(name, ip));
    set(SIOCSIFNETMASK, withAddress(name, mask));
    set(SIOCSIFBRDADDR, withAddress(name, mask == -1 ? -1 : ip | ~mask));
  }

  /** Sets the carrier of an interface from {@link #attach}. That needs Linux 5.0. */
  void setCarrier(String name, int descriptor, boolean on) throws IOException {
    byte[] value =
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.nativeOrder())
            .putInt(on ? 1 : 0)
            .array();
    Libc.call("ioctl", descriptor, TUNSETCARRIER, value);
    // The kernel can take a second to announce the change, unless it is asked about the interface.
    getLink(name);
  }

  /** How many packets the kernel could not hand to an interface. It is 0 if that has gone. */
  long transmitDrops(String name) {
    NetlinkSocket.Reply link = getLink(name);
    ByteBuffer statistics =
        link.error() == 0 ? link.attribute(IFINFOMSG_BYTES, IFLA_STATS64) : null;
    return statistics == null ? 0 : statistics.getLong(TX_DROPPED_AT);
  }

  private NetlinkSocket.Reply getLink(String name) {
    return netlink.request(
        new NetlinkMessage(RTM_GETLINK, 0, IFINFOMSG_BYTES).text(IFLA_IFNAME, name));
  }

  AddressConfigurator addressesOf(String name) {
    return new AddressConfigurator(netlink, index(name));
  }

  void bringUp(String name) throws IOException {
    byte[] answer = request(name).array();
    Libc.call("ioctl", socket, SIOCGIFFLAGS, answer);
    short flags =
        ByteBuffer.wrap(answer).order(ByteOrder.nativeOrder()).getShort(MAX_NAME_LENGTH + 1);
    set(SIOCSIFFLAGS, request(name).putShort((short) (flags | IFF_UP)));
  }

  private static int open(String name, int kind) throws IOException {
    int descriptor =
        Libc.call(
            "open", Libc.text("/dev/net/tun"), READ_WRITE | Libc.NON_BLOCKING | Libc.CLOSE_ON_EXEC);
    Libc.call(
        "ioctl", descriptor, TUNSETIFF, request(name).putShort((short) (IFF_NO_PI | kind)).array());
    return descriptor;
  }

  private static NetlinkMessage setLink(String name) {
    return new NetlinkMessage(RTM_SETLINK, NetlinkMessage.ACK, IFINFOMSG_BYTES)
        .text(IFLA_IFNAME, name);
  }

  @SuppressWarnings("ByteBufferBackingArray") // The method request allocates the buffer.
  private void set(int what, ByteBuffer request) throws IOException {
    Libc.call("ioctl", socket, what, request.array());
  }

  /** A {@code struct ifreq}, with its position after the name. */
  private static ByteBuffer request(String name) {
    return ByteBuffer.allocate(REQUEST_BYTES)
        .order(ByteOrder.nativeOrder())
        .put(Libc.text(name))
        .position(MAX_NAME_LENGTH + 1);
  }

  private static ByteBuffer withAddress(String name, int ip) {
    return request(name)
        .putShort(AF_INET)
        .putShort((short) 0)
        .order(ByteOrder.BIG_ENDIAN)
        .putInt(ip);
  }
}
