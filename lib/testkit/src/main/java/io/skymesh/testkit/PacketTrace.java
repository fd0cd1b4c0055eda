package io.skymesh.testkit;

import io.skymesh.core.DropReason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What has happened to one packet so far. A trace stays up to date while the network runs, so a
 * test can come back to a packet that a router has buffered.
 */
public final class PacketTrace {
  private final boolean hasCopies;
  private List<Integer> path;

  /** For a packet with copies, the path of the first copy that reached each node. */
  private final Map<Integer, List<Integer>> firstPaths = new HashMap<>();

  private final List<Integer> nextHops = new ArrayList<>();
  private byte @Nullable [] deliveredPayload;
  private @Nullable DropReason dropReason;

  PacketTrace(int firstNode, boolean hasCopies) {
    this.hasCopies = hasCopies;
    path = new ArrayList<>(List.of(firstNode));
    firstPaths.put(firstNode, path);
  }

  /**
   * The nodes that the packet has reached, in order, starting with its source. If the protocol
   * makes copies, this is the path of the delivered copy, or until then of the copy that last
   * reached a new node.
   */
  public List<Integer> path() {
    return List.copyOf(path);
  }

  /**
   * The next hop of every frame that has carried the packet, in order. Unlike {@link #path}, this
   * list also has the hops that were tried and failed.
   */
  public List<Integer> nextHops() {
    return List.copyOf(nextHops);
  }

  /** Whether a router has delivered the packet. */
  public boolean isDelivered() {
    return deliveredPayload != null;
  }

  /** A copy of the payload that a router has delivered, or null if none has. */
  public byte @Nullable [] deliveredPayload() {
    return deliveredPayload == null ? null : deliveredPayload.clone();
  }

  /** Why the packet was dropped, or null if it has been delivered or is still on its way. */
  public @Nullable DropReason dropReason() {
    return isDelivered() ? null : dropReason;
  }

  void onTransmitted(int nextHop) {
    nextHops.add(nextHop);
  }

  void onArrived(int from, int node) {
    if (!hasCopies) {
      path.add(node);
    } else if (!firstPaths.containsKey(node) && !isDelivered()) {
      path = new ArrayList<>(firstPaths.getOrDefault(from, List.of()));
      path.add(node);
      firstPaths.put(node, path);
    }
  }

  void onDelivered(int node, byte[] payload) {
    path = hasCopies ? firstPaths.getOrDefault(node, path) : path;
    deliveredPayload = payload.clone();
  }

  void onDropped(DropReason reason) {
    dropReason = reason;
  }

  @Override
  public String toString() {
    String state = dropReason == null ? "on its way" : "dropped as " + dropReason.label();
    return "packet with the path " + path + ", " + (isDelivered() ? "delivered" : state);
  }
}
