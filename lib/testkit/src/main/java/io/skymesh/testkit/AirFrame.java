package io.skymesh.testkit;

import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;

/** A frame on its way through a {@link Channel}. The packet of a control frame has no label. */
record AirFrame(int from, int nextHop, boolean isData, boolean onBackbone, Packet packet) {
  boolean isBroadcast() {
    return nextHop == RouterContext.BROADCAST;
  }

  boolean isFor(TestNode node) {
    return isBroadcast() || nextHop == node.address();
  }
}
