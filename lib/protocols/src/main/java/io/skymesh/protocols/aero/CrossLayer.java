package io.skymesh.protocols.aero;

import io.skymesh.protocols.routing.Packet;

/** What AeroNP offers the layers above it, and other routers do not. */
public interface CrossLayer {
  /** Whether this node's own packets of a DSCP for a peer should wait. */
  boolean isCongested(int peer, int dscp);

  /** Sends a packet by one of the next hops that make progress, which {@code spread} picks. */
  void onSend(int destination, Packet payload, int spread);

  /** Sends an IP packet to a group of the mission. */
  void onCast(int group, byte[] packet);
}
