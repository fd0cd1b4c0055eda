package io.skymesh.api.mac;

import io.skymesh.api.config.Settings;

/**
 * Medium access in which all senders use one channel, so that signals which overlap at a node are
 * lost there. Each node has a {@link MacStation}, which decides when that node transmits. Skymesh
 * does the rest: queues, flight times, collisions, bit errors, and the accounting of packets.
 */
public non-sealed interface SharedMediumMac extends MacProtocol {
  /** Makes the station of one node. The station must not transmit before it is first called. */
  MacStation newStation(MacContext node, Settings settings);

  /**
   * Whether stations find out that a frame has not arrived, and then call {@link
   * MacContext#giveUp}. Routers then rely on the radio to report broken links. Such a radio also
   * has a checksum, so it never passes a damaged frame on.
   */
  default boolean acknowledges() {
    return false;
  }

  /**
   * Whether the protocol divides the medium among a fixed set of nodes, so that none can be added
   * to a live run.
   */
  default boolean hasFixedSchedule() {
    return false;
  }

  /**
   * Whether stations read {@link MacContext#slots}. If not, a scenario that gives its nodes {@code
   * slots} gets a warning.
   */
  default boolean usesSlots() {
    return true;
  }

  /**
   * Whether stations read {@link MacContext#mtuBytes}, so that {@code network.mtu} affects them.
   */
  default boolean usesMtu(Settings settings) {
    return true;
  }
}
