package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.wire.ControlPacket;

/**
 * What the parts of one router share: the routing table, the node's sequence number, and the
 * sending of messages.
 */
final class AodvContext {
  final RouterContext node;
  final AodvHooks hooks;
  final AodvOptions options;
  final RouteTable table;
  int seq;
  long broadcastNs = Long.MIN_VALUE / 2;

  /**
   * Until this time the node neither sends nor answers requests, because other nodes may still
   * route through it after its reboot (section 6.13).
   */
  long rebootWaitUntilNs = Long.MIN_VALUE;

  AodvContext(RouterContext node, AodvHooks hooks) {
    this.node = node;
    this.hooks = hooks;
    options = AodvOptions.of(node);
    table = new RouteTable(node, options);
  }

  boolean isInRebootWait() {
    return node.nowNs() < rebootWaitUntilNs;
  }

  void send(int to, int ttl, Message message) {
    node.count(
        switch (message) {
          case Message.Request _ -> "rreq";
          case Message.Reply _ -> to == RouterContext.BROADCAST ? "hello" : "rrep";
          case Message.RouteError _ -> "rerr";
          case Message.Ack _ -> "rrep_ack";
        });
    byte[] frame =
        new ControlPacket(node.address(), to, ttl, Message.PORT, message.bytes()).bytes();
    if (to == RouterContext.BROADCAST) {
      broadcastNs = node.nowNs();
      hooks.broadcast(frame);
    } else {
      hooks.radioTo(to).transmitControl(to, frame);
    }
  }
}
