package io.skymesh.protocols.routing;

/**
 * What a scenario offers every router, and a protocol may have no use for. See {@link
 * RoutingProtocol#ignores}.
 */
public enum RouterInput {
  /**
   * {@link RouterContext#locate}, which {@code network.location} and {@code network.staleness}
   * govern.
   */
  LOCATION,

  /** {@link RouterContext#hopLimit}. */
  HOP_LIMIT,

  /** {@link RouterContext#mtu}. */
  MTU,

  /** The {@code dscp} of packets, as in {@link RouterContext#isUrgent}. */
  DSCP,

  /** {@link Router#onOverheard}, which a radio's {@code overhear} governs. */
  OVERHEARD_FRAMES
}
