package io.skymesh.protocols.routing;

import io.skymesh.core.geo.Reach;

/** One of a node's radios, as its router uses it. */
public interface Radio {
  /**
   * How far this node's frames carry. On an omni radio, those of others may carry more or less far.
   */
  Reach reach();

  /**
   * Whether frames for one neighbour are acknowledged, so that the router hears of any that is not.
   */
  default boolean acknowledges() {
    return false;
  }

  /** Sends a data frame to one neighbour. */
  void transmit(int nextHop, Packet frame);

  /** Sends a control frame to one neighbour, or to {@link RouterContext#BROADCAST}. */
  void transmitControl(int nextHop, byte[] frame);
}
