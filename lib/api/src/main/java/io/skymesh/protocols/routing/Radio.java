package io.skymesh.protocols.routing;

import io.skymesh.core.air.Frame;
import io.skymesh.core.geo.Reach;

/** One of a node's radios, as its router uses it. */
public interface Radio {
  /** How far this node's frames carry. On an omni radio, other nodes can have other ranges. */
  Reach reach();

  /**
   * Whether frames for one neighbour are acknowledged. If so, {@link Router#onLinkFailure} tells
   * the router of a frame that was not.
   */
  default boolean acknowledges() {
    return false;
  }

  /** The bit rate. */
  default double rateBps() {
    throw new UnsupportedOperationException(getClass().getName() + " does not implement rateBps");
  }

  /** Whether nodes in reach hear frames that are for others, through {@link Router#onOverheard}. */
  default boolean overhears() {
    return false;
  }

  /**
   * Sends a data frame to one neighbour. A protocol that {@link RoutingProtocol#broadcastsData} may
   * also send it to {@link RouterContext#BROADCAST}. A directional radio then sends one frame on
   * each locked terminal.
   */
  void transmit(int nextHop, Packet frame);

  /** Sends a control frame to one neighbour, or to {@link RouterContext#BROADCAST}. */
  void transmitControl(int nextHop, byte[] frame);

  /**
   * Broadcasts a frame that ends in the packet of {@link Router#onSendToGroup(int, Packet)}. The
   * router need not account for the packet or its copies.
   */
  default void transmitToGroup(Packet frame) {
    transmitControl(Frame.BROADCAST, frame.bytes());
  }
}
