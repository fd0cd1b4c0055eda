package io.skymesh.node.model.apps;

import io.skymesh.core.air.IpPacket;
import io.skymesh.core.air.Ipv4;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshAddress;
import io.skymesh.core.air.MeshIpv6;
import io.skymesh.node.ip.Ethernet;
import io.skymesh.node.ip.IpHeader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds the node that an IP packet is for under external routing. Skymesh gives out the IPv4
 * addresses, and each node tells the others which IPv6 addresses its kernel has.
 */
final class Destinations {
  static final int NONE = -1;

  /** EIGRP, OSPF, PIM and MANET. */
  private static final Set<Integer> ROUTING_PROTOCOLS = Set.of(88, 89, 103, 138);

  /** MANET, RIPng, AODV, OLSR and Babel. */
  private static final Set<Integer> ROUTING_PORTS = Set.of(269, 521, 654, 698, 6_696);

  private static final byte ICMP_RPL = (byte) 155;

  private final int self;
  private final int nodes;
  private final Map<Integer, List<Ipv6.Address>> byNode = new HashMap<>();
  private final Map<Ipv6.Address, NavigableSet<Integer>> owners = new HashMap<>();

  Destinations(int self, int nodes) {
    this.self = self;
    this.nodes = nodes;
  }

  void setAddresses(int node, List<Ipv6.Address> addresses) {
    for (Ipv6.Address old : byNode.getOrDefault(node, List.of())) {
      owners.computeIfPresent(old, (_, all) -> all.remove(node) && all.isEmpty() ? null : all);
    }
    byNode.put(node, addresses);
    addresses.forEach(address -> owners.computeIfAbsent(address, _ -> new TreeSet<>()).add(node));
  }

  /**
   * The other node that a packet carries data for, or {@link #NONE}. Of several nodes that share an
   * address, it is the first.
   */
  int of(byte[] packet) {
    int node;
    if (IpPacket.isIpv6(packet)) {
      node = isControl(packet) ? NONE : ownerOf(Ipv6.destination(packet));
    } else if (ROUTING_PROTOCOLS.contains(Ipv4.protocol(packet))) {
      node = NONE;
    } else {
      node = MeshAddress.node(Ipv4.destination(packet), nodes);
    }
    return node < nodes && node != self ? node : NONE;
  }

  /** Whether a packet that has come to this node ends here. */
  boolean isLocal(byte[] packet) {
    if (!IpPacket.isIpv6(packet)) {
      return MeshAddress.isFor(self, packet, 0);
    }
    return ownerOf(Ipv6.destination(packet)) == self;
  }

  private int ownerOf(Ipv6.Address address) {
    NavigableSet<Integer> all = owners.get(address);
    if (all == null) {
      return Math.max(Ethernet.nodeOf(address), MeshIpv6.node(address, nodes));
    }
    return all.contains(self) ? self : all.first();
  }

  private static boolean isControl(byte[] packet) {
    IpHeader header = IpHeader.of(packet);
    int at = header.length();
    if (header.startsWith(Ipv6.ICMP, 1, packet)) {
      return IpHeader.isLinkControl(packet) || packet[at] == ICMP_RPL;
    }
    return Ipv6.destination(packet).isLinkLocal()
        && (ROUTING_PROTOCOLS.contains(header.protocol())
            || (header.startsWith(Ipv4.UDP, 4, packet)
                && ROUTING_PORTS.contains(Ipv4.word(packet, at + 2))));
  }
}
