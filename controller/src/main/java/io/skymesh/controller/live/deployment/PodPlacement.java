package io.skymesh.controller.live.deployment;

import java.util.List;

/**
 * Maps nodes to pods. Some nodes have a pod of their own, with a TUN device. The other nodes fill
 * the ordinary pods in the scenario's order. A daemon knows only its slot, which is its index among
 * the daemons of its StatefulSet.
 *
 * @param tunNodes the addresses of the nodes that have pods of their own, in the order of those
 *     pods
 */
public record PodPlacement(int nodesPerPod, List<Integer> tunNodes) {
  /** The placement outside a cluster, where a daemon's slot is simply its node's address. */
  public static final PodPlacement ONE_EACH = new PodPlacement(1, List.of());

  /**
   * Identifies a pod by its StatefulSet, which is the one with TUN devices or the ordinary one, and
   * by its ordinal.
   */
  public record Position(boolean ownTun, int ordinal) {}

  public Position podOf(int address) {
    return tunNodes.contains(address)
        ? new Position(true, tunNodes.indexOf(address))
        : new Position(false, slotOf(address) / nodesPerPod);
  }

  /** Returns how many ordinary pods a scenario with this many nodes needs. */
  public int ordinaryPods(int nodes) {
    return Math.ceilDiv(nodes - tunNodes.size(), nodesPerPod);
  }

  /** Returns the slot of a node that is in an ordinary pod. */
  public int slotOf(int address) {
    return address - (int) tunNodes.stream().filter(tun -> tun < address).count();
  }

  /**
   * Returns the address of the node for a daemon's slot, or -1 if no pod of the run has that slot.
   * For an unused slot of the last pod, the result is beyond the last node's address.
   */
  public int addressOf(int slot, boolean devices, int nodes) {
    if (devices && !tunNodes.isEmpty()) {
      return slot >= 0 && slot < tunNodes.size() ? tunNodes.get(slot) : -1;
    }
    if (slot < 0 || slot / nodesPerPod >= ordinaryPods(nodes)) {
      return -1;
    }
    int address = slot;
    for (int tun : tunNodes.stream().sorted().toList()) {
      address += tun <= address ? 1 : 0;
    }
    return address;
  }
}
