package io.skymesh.core.apps;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The kernel settings of a node under {@code routing: external}. */
public final class RelaySettings {
  /** Docker turns IPv6 off in the containers of a network that has none. */
  public static final Map<String, String> ENABLE_IPV6 =
      Map.of("net.ipv6.conf.all.disable_ipv6", "0", "net.ipv6.conf.default.disable_ipv6", "0");

  private RelaySettings() {}

  /**
   * The settings by their {@code sysctl} names. They must be set before the devices are created.
   */
  public static Map<String, String> sysctls(boolean withIpv6) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("net.ipv4.ip_forward", "1");
    for (String scope : List.of("all", "default")) {
      // A relay forwards on the interface on which it received. The kernel must not answer with a
      // redirect, because the next hop may be out of the sender's reach.
      values.put("net.ipv4.conf." + scope + ".send_redirects", "0");
      values.put("net.ipv4.conf." + scope + ".accept_redirects", "0");
      values.put("net.ipv4.conf." + scope + ".rp_filter", "0");
      // The scenario's own flows enter the kernel through a device, with the node's address.
      values.put("net.ipv4.conf." + scope + ".accept_local", "1");
      if (withIpv6) {
        values.putAll(ENABLE_IPV6);
        values.put("net.ipv6.conf." + scope + ".forwarding", "1");
        values.put("net.ipv6.conf." + scope + ".accept_redirects", "0");
        values.put("net.ipv6.conf." + scope + ".accept_dad", "0");
      }
    }
    return values;
  }
}
