package io.skymesh.core.air;

import java.util.Set;

/** What IPv4 and IPv6 packets have in common. An IPv4 address is given in its IPv6 form. */
public final class IpPacket {
  /** The two broadcast addresses of IPv4, and the groups of all hosts in IPv4 and IPv6. */
  private static final Set<Ipv6.Address> OF_ALL_NODES =
      Set.of(
          Ipv6.Address.ofIpv4(MeshAddress.BROADCAST),
          Ipv6.Address.ofIpv4(-1),
          Ipv6.Address.ofIpv4(0xe0000001),
          new Ipv6.Address(0xff02L << 48, 1));

  private IpPacket() {}

  /** Whether some bytes are one valid packet. The other methods assume that they are. */
  public static boolean isValid(byte[] packet) {
    return Ipv4.isValid(packet) || Ipv6.isPacket(packet, 0);
  }

  public static boolean isIpv6(byte[] packet) {
    return packet[0] >> 4 == 6;
  }

  public static Ipv6.Address destination(byte[] packet) {
    return isIpv6(packet)
        ? Ipv6.destination(packet)
        : Ipv6.Address.ofIpv4(Ipv4.destination(packet));
  }

  /** The node of a run of {@code nodes} nodes that a packet is addressed to, or else -1. */
  public static int destinationNode(byte[] packet, int nodes) {
    return isIpv6(packet)
        ? MeshIpv6.node(Ipv6.destination(packet), nodes)
        : MeshAddress.node(Ipv4.destination(packet), nodes);
  }

  /** The TTL of IPv4, or the hop limit of IPv6. */
  public static int ttl(byte[] packet) {
    return isIpv6(packet) ? Ipv6.hopLimit(packet) : Ipv4.ttl(packet);
  }

  /** Whether a packet is a broadcast or a multicast. */
  public static boolean isForGroup(byte[] packet) {
    if (isIpv6(packet)) {
      return Ipv6.destination(packet).high() >>> 56 == 0xff;
    }
    int ip = Ipv4.destination(packet);
    return ip >>> 28 == 0xe || ip == -1 || ip == MeshAddress.BROADCAST;
  }

  /** Whether every node belongs to a group without joining it. */
  public static boolean hasAllNodes(Ipv6.Address group) {
    return OF_ALL_NODES.contains(group);
  }
}
