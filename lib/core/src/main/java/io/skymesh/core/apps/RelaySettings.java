package io.skymesh.core.apps;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The kernel settings of a node under {@code routing: external}. */
public final class RelaySettings {
  private RelaySettings() {}

  /** Values by name, as {@code sysctl} has them. They must be set before the devices are made. */
  public static Map<String, String> sysctls(boolean withIpv6) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("net.ipv4.ip_forward", "1");
    for (String scope : List.of("all", "default")) {
      // A relay sends on the interface that it heard on. That must not point the sender at a next
      // hop which is out of its reach.
      values.put("net.ipv4.conf." + scope + ".send_redirects", "0");
      values.put("net.ipv4.conf." + scope + ".accept_redirects", "0");
      values.put("net.ipv4.conf." + scope + ".rp_filter", "0");
      // The scenario's own flows enter the kernel through a device, with the node's address.
      values.put("net.ipv4.conf." + scope + ".accept_local", "1");
      if (withIpv6) {
        values.put("net.ipv6.conf." + scope + ".disable_ipv6", "0");
        values.put("net.ipv6.conf." + scope + ".forwarding", "1");
        values.put("net.ipv6.conf." + scope + ".accept_redirects", "0");
        values.put("net.ipv6.conf." + scope + ".accept_dad", "0");
      }
    }
    return values;
  }
}
