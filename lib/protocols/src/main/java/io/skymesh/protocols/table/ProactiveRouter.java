package io.skymesh.protocols.table;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import org.jspecify.annotations.Nullable;

/**
 * The data forwarding of a proactive protocol, which maintains its routing table whether or not
 * there is traffic. A packet without a route is dropped at once.
 */
public abstract class ProactiveRouter implements Router {
  protected static final int NO_HOP = -1;

  protected final RouterContext node;

  protected ProactiveRouter(RouterContext node) {
    this.node = node;
  }

  /** The next hop towards a destination, or {@link #NO_HOP} if there is no route. */
  protected abstract int nextHop(int destination);

  @Override
  public final void onSend(int destination, Packet payload) {
    forward(DataPacket.originate(node, destination, payload), NO_HOP);
  }

  @Override
  public final void onData(int from, Packet frame) {
    forward(DataPacket.decode(node, frame), NO_HOP);
  }

  @Override
  public final void onReturned(int nextHop, Packet frame) {
    forward(DataPacket.decodeReturned(node, frame), nextHop);
  }

  private void forward(@Nullable DataPacket packet, int failedHop) {
    if (packet == null) {
      return;
    }
    if (packet.destination() == node.address()) {
      node.deliver(packet.payload());
      return;
    }
    int next = nextHop(packet.destination());
    if (next == NO_HOP || next == failedHop) {
      node.drop(packet.payload(), failedHop == NO_HOP ? DropReason.NO_ROUTE : DropReason.NO_LINK);
    } else {
      packet.send(node, node, next);
    }
  }
}
