package io.skymesh.controller.live.registry;

import io.skymesh.core.control.ControlMessage;
import java.util.Map;
import java.util.TreeMap;

/** Tells every node which IPv6 addresses the other nodes have. */
public final class AddressRelay {
  private final RoleRegistry roles;
  private final Map<Integer, ControlMessage.Ipv6Addresses> byNode = new TreeMap<>();

  public AddressRelay(RoleRegistry roles) {
    this.roles = roles;
  }

  public void onAddresses(Registration owner, ControlMessage.Ipv6Addresses message) {
    byNode.put(owner.address(), message);
    roles.nodes().stream()
        .filter(node -> node.address() != owner.address())
        .forEach(node -> node.sendIfConfigured(message));
  }

  /** Sends a daemon that has just become ready what it may have missed. */
  public void onReady(Registration node) {
    byNode.values().stream().filter(known -> known.address() != node.address()).forEach(node::send);
  }
}
