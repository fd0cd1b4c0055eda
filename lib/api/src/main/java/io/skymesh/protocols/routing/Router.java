package io.skymesh.protocols.routing;

import java.util.function.BiConsumer;

/**
 * One node's routing state machine. All calls come from one thread. A node that has been absent
 * gets a new one.
 *
 * <p>Every packet handed in must be transmitted, delivered or dropped through the {@link
 * RouterContext}, or be counted in {@link #buffered}. A run whose packets do not add up is invalid.
 */
public interface Router {
  /** An application on this node sends a packet; its bytes are an opaque payload. */
  void onSend(int destination, Packet payload);

  /** A neighbour's data frame has arrived. */
  void onData(int from, Packet frame);

  /** A data frame has come back unsent, because the link to its next hop has gone. */
  void onReturned(int nextHop, Packet frame);

  /** A neighbour's control frame has arrived. */
  default void onControl(int from, byte[] frame) {}

  /** A terminal has locked or unlocked: {@link RouterContext#neighbours} has changed. */
  default void onLinksChanged() {}

  /**
   * A terminal has lost its lock, or a csma radio has given up a frame. Data frames that have not
   * arrived come back after this.
   */
  default void onLinkFailure(int neighbour) {}

  /**
   * A radio with {@code overhear} has heard a frame for another node. The bytes must not be
   * changed.
   */
  default void onOverheard(int from, int to, boolean isData, byte[] frame) {}

  /**
   * Names each link that it believes in by the addresses of its ends, for the map. A route counts
   * as a link from its next hop to its destination. It must change nothing.
   */
  default void tellLinks(BiConsumer<Integer, Integer> links) {}

  /** How many packets the router holds. */
  default int buffered() {
    return 0;
  }
}
