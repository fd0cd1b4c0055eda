package io.skymesh.api.propagation;

import io.skymesh.core.geo.Fix;

/**
 * The path from a sender to a receiver, at the instant when a frame goes on the air.
 *
 * @param timeNs scenario time, which is negative while nodes prepare for the start
 * @param linkSeed a random number for this radio and this pair of nodes. It follows from the
 *     scenario's seed, and is the same in both directions and in every runtime.
 */
public record SignalPath(
    String senderId, Fix sender, String receiverId, Fix receiver, long timeNs, long linkSeed) {
  /** The straight-line distance, which is 0 for two nodes at one point. */
  public double distanceM() {
    return sender.distanceM(receiver);
  }
}
