package io.skymesh.testkit;

import io.skymesh.core.DropReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What has happened to one packet so far. A trace stays up to date while the network runs, so a
 * test can come back to a packet that a router has buffered.
 */
public final class PacketTrace {
  private final List<Integer> path = new ArrayList<>();
  private final List<Integer> nextHops = new ArrayList<>();
  private byte @Nullable [] deliveredPayload;
  private @Nullable DropReason dropReason;

  PacketTrace(int firstNode) {
    path.add(firstNode);
  }

  /** The nodes that the packet has reached, in order, starting with its source. */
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

  void onArrived(int node) {
    path.add(node);
  }

  void onDelivered(byte[] payload) {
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
