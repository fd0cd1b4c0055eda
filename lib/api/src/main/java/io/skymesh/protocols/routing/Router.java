package io.skymesh.protocols.routing;

import java.util.List;
import java.util.function.BiConsumer;

/**
 * The routing state machine of one node. All calls come from one thread. A node that returns from
 * an absence gets a new router.
 *
 * <p>A router must transmit, deliver or drop every packet that it is handed, or else count the
 * packet in {@link #buffered}. A run whose packets do not add up is invalid.
 */
public interface Router {
  /** An application on this node sends a packet; its bytes are an opaque payload. */
  void onSend(int destination, Packet payload);

  /**
   * A transport protocol on this node sends a packet, and wants its packets spread over several
   * paths. By default the packet is sent like any other.
   *
   * @param path the rank of the path, modulo the number of paths. Packets for the best path, which
   *     has rank 0, come through {@link #onSend}.
   */
  default void onSendMultipath(int destination, Packet payload, int path) {
    onSend(destination, payload);
  }

  /**
   * An application on this node sends an IPv4 packet to a group of the mission plan. Only a
   * protocol that says {@link RoutingProtocol#carriesGroupTraffic} gets this call. Such packets
   * travel by {@link Radio#transmitToGroup}, end in {@link RouterContext#deliverToGroup(Packet)},
   * and are counted by group, apart from the packets that have one destination.
   *
   * @param group from 0 to 255, of which 255 is the group of all nodes
   */
  default void onSendToGroup(int group, Packet packet) {
    onSendToGroup(group, packet.bytes());
  }

  /**
   * The same for a router that carries the packet in control frames. The report then has neither
   * the packet's hops nor its delay.
   */
  default void onSendToGroup(int group, byte[] packet) {}

  /** A frame from a neighbour's {@link Radio#transmitToGroup} has arrived. */
  default void onGroupFrame(int from, Packet frame) {
    onControl(from, frame.bytes());
  }

  /** Whether a transport protocol on this node should hold back its packets for a destination. */
  default boolean isCongested(int destination, int dscp) {
    return false;
  }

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
   * Lists the links that the router knows of, by the addresses of their ends, for the map. A route
   * counts as a link from its next hop to its destination. This call must not change the router's
   * state.
   */
  default void tellLinks(BiConsumer<Integer, Integer> links) {}

  /** How many packets the router holds. */
  default int buffered() {
    return bufferedPackets().size();
  }

  /**
   * The packets that the router holds, including any that wait for a timer. A protocol that {@link
   * RoutingProtocol#broadcastsData} must implement this, because a count cannot say whether another
   * node holds a copy of the same packet.
   */
  default List<Packet> bufferedPackets() {
    return List.of();
  }
}
