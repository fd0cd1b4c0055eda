package io.skymesh.node.model.routing;

import io.skymesh.core.RunFailedException;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.geo.Reach;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;

/** A radio as a router sees it. It checks what a plug-in sends. */
record NodeRadio(NodeContext context, int index, PacketEndpoint endpoint) implements Radio {
  @Override
  public Reach reach() {
    return context.node.reach(index, context.config.radios().get(index));
  }

  @Override
  public boolean acknowledges() {
    return context.config.radios().get(index).omni().acknowledges();
  }

  @Override
  public double rateBps() {
    return context.config.radios().get(index).rateBps();
  }

  @Override
  public boolean overhears() {
    return context.config.radios().get(index).omni().overhear();
  }

  @Override
  public void transmit(int nextHop, Packet frame) {
    require(
        nextHop != Frame.BROADCAST || endpoint.copies() != null,
        "broadcast a data frame, but does not declare broadcastsData");
    send(nextHop, Frame.Kind.DATA, frame.trace(), frame.bytes());
  }

  @Override
  public void transmitControl(int nextHop, byte[] frame) {
    if (context.node.has(index)) {
      send(nextHop, Frame.Kind.CONTROL, Trace.NONE, frame);
    }
  }

  @Override
  public void transmitToGroup(Packet frame) {
    if (context.node.has(index)) {
      send(Frame.BROADCAST, Frame.Kind.ROUTED_GROUP, frame.trace(), frame.bytes());
    }
  }

  void send(int nextHop, Frame.Kind kind, Trace trace, byte[] bytes) {
    require(bytes.length <= Frame.MAX_BYTES, "sent a frame of over " + Frame.MAX_BYTES + " bytes");
    require(
        nextHop >= 0 && nextHop <= Frame.BROADCAST && nextHop != context.node.address(),
        "sent to an impossible address");
    if (kind != Frame.Kind.CONTROL && kind != Frame.Kind.ROUTED_GROUP) {
      endpoint.onTransmitted(trace);
    }
    context.transmit(index, nextHop, kind, trace, bytes);
  }

  void require(boolean allowed, String action) {
    if (!allowed) {
      throw fault(action);
    }
  }

  RunFailedException fault(String action) {
    return new RunFailedException(
        "routing protocol " + context.config.network().routing() + " " + action);
  }
}
