package io.skymesh.core.events;

import io.skymesh.core.air.Ipv6;

/**
 * A node has sent a packet to a group, or something has changed that decides whether the node
 * should receive such packets.
 *
 * @param group has no meaning if the event is about the node's presence
 */
public record GroupEvent(Kind kind, long timeNs, int node, Ipv6.Address group) {
  /** What has happened. */
  public enum Kind {
    PRESENT,
    ABSENT,
    JOINED,
    LEFT,
    SENT
  }
}
