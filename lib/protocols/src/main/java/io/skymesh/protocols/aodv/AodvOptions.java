package io.skymesh.protocols.aodv;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.List;

/** AODV's settings, and the parameters of section 10 of RFC 3561 that follow from them. */
record AodvOptions(
    long helloNs,
    long activeRouteNs,
    long nodeTraversalNs,
    int diameter,
    int retries,
    boolean expandingRing,
    boolean gratuitous,
    boolean replyAck,
    boolean rebootWait,
    long jitterNs,
    int bufferPackets) {
  static final int ALLOWED_HELLO_LOSS = 2;
  static final int TTL_INCREMENT = 2;
  static final int TTL_THRESHOLD = 7;

  private static final Key<Long> HELLO =
      Key.of(
          "hello",
          ValueType.timeNs("0s", "1h"),
          "1s",
          "The interval between hello messages, which only nodes on an active route send. 0s turns"
              + " them off.");
  private static final Key<Long> ACTIVE_ROUTE =
      Key.of(
          "activeRoute",
          ValueType.timeNs("100ms", "1h"),
          "3s",
          "How long an unused route stays valid (ACTIVE_ROUTE_TIMEOUT).");
  private static final Key<Long> NODE_TRAVERSAL =
      Key.of(
          "nodeTraversal",
          ValueType.timeNs("1ms", "60s"),
          "40ms",
          "The time that one hop is assumed to take (NODE_TRAVERSAL_TIME).");
  private static final Key<Integer> DIAMETER =
      Key.of(
          "diameter",
          ValueType.integer(1, 255),
          "35",
          "The most hops that a request travels (NET_DIAMETER).");
  private static final Key<Integer> RETRIES =
      Key.of(
          "retries",
          ValueType.integer(0, 10),
          "2",
          "How often a search of the whole network is repeated (RREQ_RETRIES).");
  private static final Key<Boolean> EXPANDING_RING =
      Key.of(
          "expandingRing",
          ValueType.flag(),
          "true",
          "Whether a search starts with nearby nodes and then widens.");
  private static final Key<Boolean> GRATUITOUS =
      Key.of(
          "gratuitous",
          ValueType.flag(),
          "false",
          "Whether a node that answers for the destination also tells the destination the route to"
              + " the source.");
  private static final Key<Boolean> REPLY_ACK =
      Key.of(
          "replyAck",
          ValueType.flag(),
          "false",
          "Whether replies ask for an acknowledgement, so that a neighbour on a one-way link is"
              + " blacklisted.");
  private static final Key<Boolean> REBOOT_WAIT =
      Key.of(
          "rebootWait",
          ValueType.flag(),
          "true",
          "Whether a node that has restarted waits before it sends or answers requests.");
  private static final Key<Long> JITTER =
      Key.of(
          "jitter",
          ValueType.timeNs("0s", "10s"),
          "10ms",
          "The longest random wait before a node forwards a request.");
  private static final Key<Integer> PACKETS =
      Key.of(
          "packets",
          ValueType.integer(1, 100_000),
          "64",
          "How many packets may wait for routes at one node.");

  static final List<Key<?>> KEYS =
      List.of(
          HELLO,
          ACTIVE_ROUTE,
          NODE_TRAVERSAL,
          DIAMETER,
          RETRIES,
          EXPANDING_RING,
          GRATUITOUS,
          REPLY_ACK,
          REBOOT_WAIT,
          JITTER,
          PACKETS);

  static AodvOptions of(RouterContext node) {
    return new AodvOptions(
        node.option(HELLO),
        node.option(ACTIVE_ROUTE),
        node.option(NODE_TRAVERSAL),
        node.option(DIAMETER),
        node.option(RETRIES),
        node.option(EXPANDING_RING),
        node.option(GRATUITOUS),
        node.option(REPLY_ACK),
        node.option(REBOOT_WAIT),
        node.option(JITTER),
        node.option(PACKETS));
  }

  long helloLifetimeNs() {
    return ALLOWED_HELLO_LOSS * helloNs;
  }

  long netTraversalNs() {
    return 2 * nodeTraversalNs * diameter;
  }

  long ringTraversalNs(int ttl) {
    return 2 * nodeTraversalNs * (ttl + 2);
  }

  long deletePeriodNs() {
    return 5 * Math.max(activeRouteNs, helloNs);
  }

  long blacklistNs() {
    return Math.max(retries, 1) * netTraversalNs();
  }

  long nextHopWaitNs() {
    return nodeTraversalNs + 10 * Nanos.MILLISECOND;
  }
}
