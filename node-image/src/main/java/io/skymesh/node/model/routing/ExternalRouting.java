package io.skymesh.node.model.routing;

import io.skymesh.core.DropReason;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;

/**
 * Stands in for a routing protocol while the user's own daemons do the routing. It counts the
 * frames that the radio hands back, and carries in one hop the packets that do not pass the kernel.
 */
final class ExternalRouting implements RoutingProtocol {
  @Override
  public String name() {
    return NetworkSpec.EXTERNAL;
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new Router() {
      @Override
      public void onSend(int destination, Packet payload) {
        node.transmit(destination, payload);
      }

      @Override
      public void onData(int from, Packet frame) {
        node.deliver(frame);
      }

      @Override
      public void onReturned(int nextHop, Packet frame) {
        node.drop(frame, DropReason.NO_LINK);
      }
    };
  }
}
