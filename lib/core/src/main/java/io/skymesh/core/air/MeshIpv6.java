package io.skymesh.core.air;

/**
 * The IPv6 addresses of nodes. Node 0 has fd73:6b79::1 and fe80::1, node 1 the next of each, and so
 * on. The prefix is a unique local one (RFC 4193).
 */
public final class MeshIpv6 {
  public static final int PREFIX_BITS = 64;
  public static final Ipv6.Address PREFIX = new Ipv6.Address(0xfd736b79L << Integer.SIZE, 0);

  private static final long LINK_LOCAL = 0xfe80L << 48;

  private MeshIpv6() {}

  public static Ipv6.Address of(int node) {
    return new Ipv6.Address(PREFIX.high(), node + 1L);
  }

  public static Ipv6.Address linkLocal(int node) {
    return new Ipv6.Address(LINK_LOCAL, node + 1L);
  }

  /** The node that has an address of either kind in a run of {@code nodes} nodes, or else -1. */
  public static int node(Ipv6.Address address, int nodes) {
    boolean inMesh = address.high() == PREFIX.high() || address.high() == LINK_LOCAL;
    return inMesh && address.low() > 0 && address.low() <= nodes ? (int) address.low() - 1 : -1;
  }
}
