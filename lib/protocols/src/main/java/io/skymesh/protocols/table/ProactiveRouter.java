package io.skymesh.protocols.table;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import org.jspecify.annotations.Nullable;

/** Forwards by a table that is kept up whether or not there is traffic. It holds no packet. */
public abstract class ProactiveRouter implements Router {
  protected static final int NO_HOP = -1;

  protected final RouterContext node;

  protected ProactiveRouter(RouterContext node) {
    this.node = node;
  }

  /** {@link #NO_HOP} if there is no route. */
  protected abstract int nextHop(int destination);

  @Override
  public final void onSend(int destination, Packet payload) {
    forward(Parcel.start(node, destination, payload), NO_HOP);
  }

  @Override
  public final void onData(int from, Packet frame) {
    forward(Parcel.open(node, frame), NO_HOP);
  }

  @Override
  public final void onReturned(int nextHop, Packet frame) {
    forward(Parcel.reopen(node, frame), nextHop);
  }

  private void forward(@Nullable Parcel parcel, int failedHop) {
    if (parcel == null) {
      return;
    }
    if (parcel.destination() == node.address()) {
      node.deliver(parcel.payload());
      return;
    }
    int next = nextHop(parcel.destination());
    if (next == NO_HOP || next == failedHop) {
      node.drop(parcel.payload(), failedHop == NO_HOP ? DropReason.NO_ROUTE : DropReason.NO_LINK);
    } else {
      parcel.send(node, node, next);
    }
  }
}
