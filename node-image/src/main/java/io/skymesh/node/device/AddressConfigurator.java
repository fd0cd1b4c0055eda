package io.skymesh.node.device;

import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshIpv6;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Sets the addresses and routes of one interface. The names are those of rtnetlink.h and if_addr.h.
 */
record AddressConfigurator(NetlinkSocket netlink, int index) {
  private static final int IFADDRMSG_BYTES = 8;
  private static final int RTMSG_BYTES = 12;
  private static final int RTM_NEWADDR = 20;
  private static final int RTM_DELADDR = 21;
  private static final int RTM_NEWROUTE = 24;
  private static final int IFA_ADDRESS = 1;
  private static final int IFA_LOCAL = 2;
  private static final int IFA_CACHEINFO = 6;
  private static final int IFA_F_NODAD = 2;
  private static final int RTA_DST = 1;
  private static final int RTA_OIF = 4;
  private static final int RTA_PRIORITY = 6;
  private static final int RTA_PREFSRC = 7;
  private static final int RT_TABLE_MAIN = 254;
  private static final int RT_TABLE_LOCAL = 255;
  private static final int RT_SCOPE_LINK = 253;
  private static final int RTPROT_STATIC = 4;
  private static final int RTN_UNICAST = 1;
  private static final int ADD =
      NetlinkMessage.CREATE | NetlinkMessage.REPLACE | NetlinkMessage.ACK;
  private static final int IPV4_MULTICAST = 0xe0000000;

  /**
   * Gives the interface an IPv4 address and a route to its peer, which may be that address itself.
   */
  void addIpv4(int own, int peer) throws IOException {
    netlink.require(
        "address",
        address(RTM_NEWADDR, ADD, NetlinkMessage.AF_INET, Integer.SIZE)
            .bigEndian(IFA_LOCAL, own)
            .bigEndian(IFA_ADDRESS, peer));
  }

  /** Removes the first IPv4 address if there is one, and with the last go all IPv4 routes. */
  void removeIpv4() {
    netlink.request(address(RTM_DELADDR, NetlinkMessage.ACK, NetlinkMessage.AF_INET, 0));
  }

  void addLinkLocal(int node) throws IOException {
    netlink.require("IPv6 address", ipv6(MeshIpv6.linkLocal(node), MeshIpv6.PREFIX_BITS));
  }

  /**
   * The address is deprecated from the start. A resolver then lists a node's IPv4 address first
   * (RFC 6724, section 6, rule 3), so a program takes IPv6 only if it asks for it.
   */
  void addIpv6(int node, int prefixBits) throws IOException {
    byte[] lifetimes = ByteBuffer.allocate(4 * Integer.BYTES).putInt(0).putInt(-1).array();
    netlink.require(
        "IPv6 address", ipv6(MeshIpv6.of(node), prefixBits).bytes(IFA_CACHEINFO, lifetimes));
  }

  /** Sends group packets through this interface, unless their program chooses another. */
  void routeIpv4Groups() throws IOException {
    netlink.require("multicast route", route(RT_TABLE_MAIN, DecoyRoutes.ipv4(IPV4_MULTICAST), 4));
    netlink.require("broadcast route", route(RT_TABLE_MAIN, DecoyRoutes.ipv4(-1), Integer.SIZE));
  }

  /**
   * A pod can have IPv6 on another interface too, whose address and route must not be preferred.
   */
  void routeIpv6(int node) {
    byte[] own = MeshIpv6.of(node).bytes();
    netlink.request(
        route(RT_TABLE_MAIN, MeshIpv6.PREFIX.bytes(), MeshIpv6.PREFIX_BITS)
            .bytes(RTA_PREFSRC, own));
    netlink.request(route(RT_TABLE_LOCAL, new Ipv6.Address(0xffL << 56, 0).bytes(), Byte.SIZE));
  }

  private NetlinkMessage ipv6(Ipv6.Address address, int prefixBits) {
    return address(RTM_NEWADDR, ADD, NetlinkMessage.AF_INET6, prefixBits)
        .bytes(IFA_LOCAL, address.bytes());
  }

  private NetlinkMessage address(int type, int flags, int family, int prefixBits) {
    byte[] at =
        ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.nativeOrder()).putInt(index).array();
    int addressFlags = family == NetlinkMessage.AF_INET6 ? IFA_F_NODAD : 0;
    return new NetlinkMessage(
        type,
        flags,
        IFADDRMSG_BYTES,
        family,
        prefixBits,
        addressFlags,
        0,
        at[0],
        at[1],
        at[2],
        at[3]);
  }

  private NetlinkMessage route(int table, byte[] prefix, int bits) {
    int[] fixed = {
      NetlinkMessage.family(prefix), bits, 0, 0, table, RTPROT_STATIC, RT_SCOPE_LINK, RTN_UNICAST
    };
    return new NetlinkMessage(RTM_NEWROUTE, ADD, RTMSG_BYTES, fixed)
        .bytes(RTA_DST, prefix)
        .number(RTA_OIF, index)
        .number(RTA_PRIORITY, 1);
  }
}
