package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.ExpiringSet;
import io.skymesh.protocols.table.Timers;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers or forwards the route requests and replies of other nodes (sections 6.5 to 6.8). */
final class RequestReplyHandler {
  private static final int MAX_HOPS = 0xff;

  private final AodvContext context;
  private final RouterContext node;
  private final RouteTable table;
  private final AodvOptions options;
  private final ExpiringSet seen;
  private final ExpiringSet blacklist;
  private final Map<Integer, Long> unacknowledgedNs = new HashMap<>();

  RequestReplyHandler(AodvContext context) {
    this.context = context;
    node = context.node;
    table = context.table;
    options = context.options;
    seen = new ExpiringSet(node, 2 * options.netTraversalNs());
    blacklist = new ExpiringSet(node, options.blacklistNs());
  }

  void onRequest(int from, int ttl, Message.Request request) {
    if (blacklist.contains(from)) {
      return;
    }
    table.neighbour(from, options.activeRouteNs());
    long key = ExpiringSet.key(request.originator(), request.id());
    if (request.originator() == node.address()
        || request.hops() == MAX_HOPS
        || seen.contains(key)) {
      return;
    }
    context.hooks.onExtensions(request.originator(), request.extensions());
    Route known = table.entry(request.destination());
    boolean isDestination = request.destination() == node.address();
    boolean hasFreshRoute =
        known != null
            && known.isValid()
            && known.seqKnown
            && known.next != from
            && !request.has(Message.Request.DESTINATION_ONLY)
            && (request.has(Message.Request.UNKNOWN_SEQ)
                || known.seq - request.destinationSeq() >= 0);
    byte[] extensions = context.hooks.forwardedExtensions(request.extensions());
    if (!isDestination && !hasFreshRoute && extensions == null) {
      return;
    }
    seen.add(key);
    int hops = request.hops() + 1;
    table.offer(
        request.originator(),
        request.originatorSeq(),
        hops,
        from,
        Math.max(
            2 * options.netTraversalNs() - 2L * hops * options.nodeTraversalNs(),
            options.activeRouteNs()));
    if (isDestination
        && !request.has(Message.Request.UNKNOWN_SEQ)
        && request.destinationSeq() - context.seq > 0) {
      context.seq = request.destinationSeq();
    }
    Route reverse = table.valid(request.originator());
    if (context.isInRebootWait() || reverse == null) {
      return;
    }
    if (isDestination) {
      reply(
          reverse.next,
          new Message.Reply(
              0,
              0,
              node.address(),
              context.seq,
              request.originator(),
              2 * options.activeRouteNs(),
              context.hooks.replyExtensions(node.address())));
    } else if (known != null && hasFreshRoute) {
      sendReplyFor(reverse, known, context.hooks.replyExtensions(known.destination));
      if (request.has(Message.Request.GRATUITOUS)) {
        sendReplyFor(known, reverse, context.hooks.replyExtensions(reverse.destination));
      }
    } else if (ttl > 1 && extensions != null) {
      rebroadcast(request, known, ttl - 1, extensions);
    }
  }

  void onReply(int from, Message.Reply reply) {
    if ((reply.flags() & Message.Reply.ACK_WANTED) != 0) {
      context.send(from, 1, new Message.Ack());
    }
    if (reply.destination() == node.address() || reply.hops() == MAX_HOPS) {
      return;
    }
    context.hooks.onExtensions(reply.destination(), reply.extensions());
    Route forward =
        table.offer(
            reply.destination(),
            reply.destinationSeq(),
            reply.hops() + 1,
            from,
            reply.lifetimeNs());
    table.neighbour(from, options.activeRouteNs());
    Route reverse = table.valid(reply.originator());
    if (forward != null && reverse != null && reverse.next != from && !context.isInRebootWait()) {
      sendReplyFor(reverse, forward, reply.extensions());
    }
  }

  void onAck(int from) {
    unacknowledgedNs.remove(from);
  }

  private void rebroadcast(
      Message.Request request, @Nullable Route known, int ttl, byte[] extensions) {
    boolean fresher =
        known != null
            && known.seqKnown
            && (request.has(Message.Request.UNKNOWN_SEQ)
                || known.seq - request.destinationSeq() > 0);
    Message.Request next =
        new Message.Request(
            fresher ? request.flags() & ~Message.Request.UNKNOWN_SEQ : request.flags(),
            request.hops() + 1,
            request.id(),
            request.destination(),
            known != null && fresher ? known.seq : request.destinationSeq(),
            request.originator(),
            request.originatorSeq(),
            extensions);
    node.schedule(
        Timers.jitterNs(node, options.jitterNs()),
        () -> context.send(RouterContext.BROADCAST, ttl, next));
  }

  /** Sends the destination of one route a reply that describes another route. */
  private void sendReplyFor(Route toRoute, Route aboutRoute, byte[] extensions) {
    aboutRoute.precursors.add(toRoute.next);
    toRoute.precursors.add(aboutRoute.next);
    table.refresh(toRoute.destination);
    reply(
        toRoute.next,
        new Message.Reply(
            0,
            aboutRoute.hops,
            aboutRoute.destination,
            aboutRoute.seq,
            toRoute.destination,
            aboutRoute.untilNs - node.nowNs(),
            extensions));
  }

  private void reply(int to, Message.Reply reply) {
    boolean wantsAck = options.replyAck();
    context.send(
        to,
        1,
        new Message.Reply(
            wantsAck ? Message.Reply.ACK_WANTED : 0,
            reply.hops(),
            reply.destination(),
            reply.destinationSeq(),
            reply.originator(),
            reply.lifetimeNs(),
            reply.extensions()));
    if (wantsAck && unacknowledgedNs.putIfAbsent(to, node.nowNs()) == null) {
      long sentNs = node.nowNs();
      node.schedule(
          options.nextHopWaitNs(),
          () -> {
            if (unacknowledgedNs.remove(to, sentNs)) {
              blacklist.add(to);
            }
          });
    }
  }
}
