package io.skymesh.node.device;

import static io.skymesh.node.device.NetlinkMessage.AF_INET;
import static io.skymesh.node.device.NetlinkMessage.AF_INET6;
import static io.skymesh.node.device.NetlinkMessage.family;

import io.skymesh.core.air.Ipv6;
import io.skymesh.core.air.MeshAddress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Makes the kernel build the packets for which it has no route, so that they can be counted. A
 * decoy route leads such a packet to the interface {@code noroute}. On its way there, {@link
 * OutputLog} reports the packet and gives it {@link #MARK}. The kernel then routes the packet
 * again, without the decoys, and the application gets the error that it would have got in the first
 * place.
 *
 * <p>One table is read after the main one, and has every destination. Another is read before the
 * main one, and has the destinations that a route such as {@code unreachable} rejects there.
 * Forwarded packets see neither table.
 */
final class DecoyRoutes {
  static final int MARK = 0x736b79;

  private static final int BEFORE_MAIN_TABLE = 19_818;
  private static final int AFTER_MAIN_TABLE = 19_819;
  private static final int BEFORE_MAIN_PRIORITY = 32_765;
  private static final int AFTER_MAIN_PRIORITY = 32_768;

  // The names are those of rtnetlink.h and fib_rules.h.
  private static final int RTMSG_BYTES = 12;

  private static final int RTM_NEWROUTE = 24;
  private static final int RTM_DELROUTE = 25;
  private static final int RTM_GETROUTE = 26;
  private static final int RTM_NEWRULE = 32;
  private static final int RTPROT_STATIC = 4;
  private static final int RTN_UNICAST = 1;
  private static final int RTA_DST = 1;
  private static final int RTA_OIF = 4;
  private static final int RTA_PREFSRC = 7;
  private static final int RTA_TABLE = 15;
  private static final int RTA_MARK = 16;
  private static final int FR_ACT_TO_TBL = 1;
  private static final int FRA_IIFNAME = 3;
  private static final int FRA_PRIORITY = 6;
  private static final int FRA_FWMARK = 10;
  private static final int FRA_TABLE = 15;
  private static final int FRA_FWMASK = 16;
  private static final int EEXIST = 17;
  private static final int ENETUNREACH = 101;

  private final NetlinkSocket socket = new NetlinkSocket(NetlinkSocket.ROUTE, 0);
  private final int self;
  private final int nodes;
  private final int noRoute;
  private final int containerInterface;
  private final Map<Integer, List<Ipv6.Address>> ipv6ByNode = new HashMap<>();
  private final Set<ByteBuffer> rejected = new HashSet<>();

  /** What the user's own routes do with a packet. */
  enum Outcome {
    ROUTED,
    NO_ROUTE,
    /** A route rejects the packet, or leads out of the mesh to the containers' real network. */
    REJECTED
  }

  /**
   * Adds the rules and the routes. Interfaces are given by their indexes.
   *
   * @param containerInterface the containers' real network, or 0 if the node has none
   */
  DecoyRoutes(int self, int nodes, int noRoute, int containerInterface) throws IOException {
    this.self = self;
    this.nodes = nodes;
    this.noRoute = noRoute;
    this.containerInterface = containerInterface;
    for (int family : new int[] {AF_INET, AF_INET6}) {
      addRule(family, BEFORE_MAIN_PRIORITY, BEFORE_MAIN_TABLE);
      addRule(family, AFTER_MAIN_PRIORITY, AFTER_MAIN_TABLE);
    }
    refreshAll();
  }

  /** Asks the kernel about an IPv4 or IPv6 address. */
  Outcome lookUp(byte[] address) {
    NetlinkSocket.Reply reply =
        socket.request(
            new NetlinkMessage(RTM_GETROUTE, 0, RTMSG_BYTES, family(address), 8 * address.length)
                .bytes(RTA_DST, address)
                .number(RTA_MARK, MARK));
    if (reply.error() != 0) {
      return reply.error() == ENETUNREACH ? Outcome.NO_ROUTE : Outcome.REJECTED;
    }
    ByteBuffer leavesBy = reply.attribute(RTMSG_BYTES, RTA_OIF);
    boolean leavesMesh = leavesBy != null && leavesBy.getInt() == containerInterface;
    return leavesMesh ? Outcome.REJECTED : Outcome.ROUTED;
  }

  /** Takes another node's addresses. A link-local address needs no route. */
  void setAddresses(int node, List<Ipv6.Address> addresses) {
    List<Ipv6.Address> before = ipv6ByNode.getOrDefault(node, List.of());
    List<Ipv6.Address> routed = addresses.stream().filter(each -> !each.isLinkLocal()).toList();
    ipv6ByNode.put(node, routed);
    for (Ipv6.Address old : before) {
      if (ipv6ByNode.values().stream().noneMatch(all -> all.contains(old))) {
        remove(AFTER_MAIN_TABLE, old.bytes());
        setRejected(old.bytes(), false);
      }
    }
    routed.forEach(address -> cover(address.bytes()));
  }

  /**
   * Follows a notification from the kernel. Returns false if it is not about a route, in which case
   * any destination may be affected.
   */
  boolean onRouteChanged(NetlinkSocket.Reply change) {
    if (change.type() != RTM_NEWROUTE && change.type() != RTM_DELROUTE) {
      return false;
    }
    ByteBuffer table = change.attribute(RTMSG_BYTES, RTA_TABLE);
    int id = table == null ? 0 : table.getInt();
    if (id != BEFORE_MAIN_TABLE && id != AFTER_MAIN_TABLE) {
      ByteBuffer prefix = change.attribute(RTMSG_BYTES, RTA_DST);
      int family = change.body().get(0);
      int bits = change.body().get(1) & 0xff;
      destinations(each -> family(each) == family && (prefix == null || has(prefix, bits, each)))
          .forEach(this::refresh);
    }
    return true;
  }

  /** Checks every destination, and restores decoys that went with an address or an interface. */
  void refreshAll() {
    int mask = -1 << (Integer.SIZE - MeshAddress.PREFIX_BITS);
    add(AFTER_MAIN_TABLE, ipv4(MeshAddress.of(0) & mask), MeshAddress.PREFIX_BITS);
    destinations(_ -> true).forEach(this::cover);
  }

  private void cover(byte[] address) {
    if (family(address) == AF_INET6) {
      add(AFTER_MAIN_TABLE, address, 8 * address.length);
    }
    refresh(address);
  }

  private void refresh(byte[] address) {
    setRejected(address, lookUp(address) == Outcome.REJECTED);
  }

  private void setRejected(byte[] address, boolean isRejected) {
    if (isRejected) {
      rejected.add(ByteBuffer.wrap(address));
      add(BEFORE_MAIN_TABLE, address, 8 * address.length);
    } else if (rejected.remove(ByteBuffer.wrap(address))) {
      remove(BEFORE_MAIN_TABLE, address);
    }
  }

  private List<byte[]> destinations(Predicate<byte[]> wanted) {
    List<byte[]> all = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      if (node != self) {
        all.add(ipv4(MeshAddress.of(node)));
      }
    }
    ipv6ByNode.values().forEach(known -> known.forEach(address -> all.add(address.bytes())));
    return all.stream().filter(wanted).toList();
  }

  /** A socket keeps the source address of its first route, so that must be the mesh address. */
  private void add(int table, byte[] address, int bits) {
    int flags = NetlinkMessage.CREATE | NetlinkMessage.REPLACE;
    NetlinkMessage fromMeshAddress =
        route(RTM_NEWROUTE, flags, table, address, bits)
            .bigEndian(RTA_PREFSRC, MeshAddress.of(self));
    if (family(address) == AF_INET6 || socket.request(fromMeshAddress).error() != 0) {
      socket.request(route(RTM_NEWROUTE, flags, table, address, bits));
    }
  }

  private void remove(int table, byte[] address) {
    socket.request(route(RTM_DELROUTE, 0, table, address, 8 * address.length));
  }

  /** The route's scope is global, so the kernel never takes it for the way to a gateway. */
  private NetlinkMessage route(int type, int flags, int table, byte[] address, int bits) {
    int[] fixed = {family(address), bits, 0, 0, 0, RTPROT_STATIC, 0, RTN_UNICAST};
    return new NetlinkMessage(type, flags | NetlinkMessage.ACK, RTMSG_BYTES, fixed)
        .bytes(RTA_DST, address)
        .number(RTA_OIF, noRoute)
        .number(RTA_TABLE, table);
  }

  /** An earlier daemon may have left the rule, and the kernel may have no IPv6. */
  private void addRule(int family, int priority, int table) throws IOException {
    int flags = NetlinkMessage.CREATE | NetlinkMessage.EXCLUSIVE | NetlinkMessage.ACK;
    int[] fixed = {family, 0, 0, 0, 0, 0, 0, FR_ACT_TO_TBL};
    NetlinkMessage rule =
        new NetlinkMessage(RTM_NEWRULE, flags, RTMSG_BYTES, fixed)
            .text(FRA_IIFNAME, "lo")
            .number(FRA_PRIORITY, priority)
            .number(FRA_FWMARK, 0)
            .number(FRA_FWMASK, -1)
            .number(FRA_TABLE, table);
    int error = socket.request(rule).error();
    if (family == AF_INET && error != 0 && error != EEXIST) {
      throw new IOException("routing rules: netlink error " + error);
    }
  }

  private static boolean has(ByteBuffer prefix, int bits, byte[] address) {
    for (int at = 0; 8 * at < bits; at++) {
      if (((prefix.get(at) ^ address[at]) & 0xff) >> Math.max(8 * (at + 1) - bits, 0) != 0) {
        return false;
      }
    }
    return true;
  }

  static byte[] ipv4(int address) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(address).array();
  }
}
