package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.wire.ControlPacket;

/** What the parts of one router share: its table, its sequence number and its way to the air. */
final class Speaker {
  final RouterContext node;
  final Variant variant;
  final Parameters parameters;
  final RouteTable table;
  int seq;
  long broadcastNs = Long.MIN_VALUE / 2;

  /**
   * After a reboot, others may still route through this node, so it neither asks nor answers
   * (6.13).
   */
  long silentUntilNs = Long.MIN_VALUE;

  Speaker(RouterContext node, Variant variant) {
    this.node = node;
    this.variant = variant;
    parameters = Parameters.of(node);
    table = new RouteTable(node, parameters);
  }

  boolean isSilent() {
    return node.nowNs() < silentUntilNs;
  }

  void send(int to, int ttl, Message message) {
    node.count(
        switch (message) {
          case Message.Request _ -> "rreq";
          case Message.Reply _ -> to == RouterContext.BROADCAST ? "hello" : "rrep";
          case Message.Unreachable _ -> "rerr";
          case Message.Ack _ -> "rrep_ack";
        });
    byte[] frame =
        new ControlPacket(node.address(), to, ttl, Message.PORT, message.bytes()).bytes();
    if (to == RouterContext.BROADCAST) {
      broadcastNs = node.nowNs();
      variant.broadcast(frame);
    } else {
      variant.radioTo(to).transmitControl(to, frame);
    }
  }
}
