package io.skymesh.protocols.tag;

import io.skymesh.core.DropReason;
import io.skymesh.core.geo.Fix;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import java.util.Arrays;

/** Adds, checks and removes TAG's header. {@link TagStep} chooses the next hop. */
final class TagRouter implements Router {
  private final RouterContext node;

  TagRouter(RouterContext node) {
    this.node = node;
  }

  @Override
  public void onSend(int destination, Packet payload) {
    Fix target = node.locate(destination);
    if (target == null) {
      node.drop(payload, DropReason.NO_LOCATION);
      return;
    }
    TagHeader header = new TagHeader(node.address(), destination, target.up(), node.hopLimit());
    forward(header, node.address(), payload, 0);
  }

  @Override
  public void onData(int from, Packet frame) {
    byte[] bytes = frame.bytes();
    TagHeader header = TagHeader.read(bytes);
    if (header == null) {
      node.drop(frame, DropReason.MALFORMED);
    } else if (header.destination == node.address()) {
      node.deliver(frame.withBytes(Arrays.copyOfRange(bytes, TagHeader.BYTES, bytes.length)));
    } else {
      forward(header, from, frame, TagHeader.BYTES);
    }
  }

  /** The face that the packet was on has changed, so it starts afresh from here. */
  @Override
  public void onReturned(int nextHop, Packet frame) {
    TagHeader header = TagHeader.read(frame.bytes());
    if (header == null) {
      node.drop(frame, DropReason.MALFORMED);
      return;
    }
    header.mode = TagHeader.Mode.GREEDY;
    header.hopsLeft++;
    forward(header, node.address(), frame, TagHeader.BYTES);
  }

  private void forward(TagHeader header, int from, Packet packet, int payloadOffset) {
    Fix here = node.position();
    Neighbour next =
        here == null
            ? null
            : new TagStep(node.address(), here.up(), node.neighbours(), header).choose(from);
    if (next == null) {
      node.drop(packet, DropReason.NO_ROUTE);
    } else if (header.hopsLeft == 0) {
      node.drop(packet, DropReason.HOP_LIMIT);
    } else {
      header.hopsLeft--;
      node.transmit(next.address(), packet.withBytes(header.frame(packet.bytes(), payloadOffset)));
    }
  }
}
