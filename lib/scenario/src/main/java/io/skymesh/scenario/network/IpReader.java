package io.skymesh.scenario.network;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.air.Ipv6;
import io.skymesh.core.scenario.IpSpec;

/** Declares and reads the keys of {@code network} for IPv6, broadcast and multicast. */
public final class IpReader {
  static final Key<Boolean> IPV6 =
      Key.optional(
          "ipv6",
          ValueType.flag(),
          "Whether nodes have IPv6 addresses and names. The default is true, unless routing is"
              + " external or the MTU is below 1280B.");
  static final Key<Integer> MIN_TTL =
      Key.of(
          "minTtl",
          ValueType.integer(1, 255),
          "1",
          "A broadcast or multicast packet may take this many hops, even if its own TTL is lower.");

  private IpReader() {}

  static IpSpec read(Settings network, boolean external, int mtu) {
    boolean ipv6 = network.find(IPV6).orElse(!external && mtu >= Ipv6.MIN_MTU);
    if (ipv6 && mtu < Ipv6.MIN_MTU) {
      throw network.fault(IPV6, "needs an mtu of at least " + Ipv6.MIN_MTU + "B");
    }
    if (external) {
      network.warnUnused("routing 'external' floods nothing", MIN_TTL);
    }
    return new IpSpec(ipv6, network.get(MIN_TTL));
  }

  /** Marks the keys that have no effect without real applications. */
  public static void warnOfNoApps(Settings network, String reason, boolean hasGroupFlows) {
    network.warnUnused(reason, IPV6);
    if (!hasGroupFlows) {
      network.warnUnused(reason + ", and no 'traffic' is for a group", MIN_TTL);
    }
  }
}
