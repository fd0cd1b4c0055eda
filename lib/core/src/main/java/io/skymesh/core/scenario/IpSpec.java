package io.skymesh.core.scenario;

/**
 * What the nodes' interfaces carry beyond IPv4 unicast.
 *
 * @param ipv6 whether nodes get IPv6 addresses and names
 * @param minTtl a broadcast or multicast packet travels this many hops, even if its TTL is lower
 */
public record IpSpec(boolean ipv6, int minTtl) {
  public static final IpSpec DEFAULT = new IpSpec(true, 1);
}
