package io.skymesh.controller.live.deployment;

import java.util.List;

/**
 * Which pod has which node. Some nodes may have pods of their own, with a TUN. The others fill the
 * ordinary pods in the scenario's order. A daemon knows only its slot: its number among those of
 * its kind.
 *
 * @param tunNodes the addresses of the nodes that have pods of their own, in the order of those
 *     pods
 */
public record PodPlacement(int nodesPerPod, List<Integer> tunNodes) {
  /** Each node is a process, and its slot is its address. */
  public static final PodPlacement ONE_EACH = new PodPlacement(1, List.of());

  /** A pod of the StatefulSet with a TUN, or of the ordinary one. */
  public record Position(boolean ownTun, int ordinal) {}

  public Position podOf(int address) {
    return tunNodes.contains(address)
        ? new Position(true, tunNodes.indexOf(address))
        : new Position(false, slotOf(address) / nodesPerPod);
  }

  /** How many ordinary pods a scenario of so many nodes needs. */
  public int ordinaryPods(int nodes) {
    return Math.ceilDiv(nodes - tunNodes.size(), nodesPerPod);
  }

  /** Of a node in an ordinary pod. */
  public int slotOf(int address) {
    return address - (int) tunNodes.stream().filter(tun -> tun < address).count();
  }

  /**
   * The address for a daemon, or -1 if no pod of the run has that slot. It is past the last node's
   * if the last pod has room to spare.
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
