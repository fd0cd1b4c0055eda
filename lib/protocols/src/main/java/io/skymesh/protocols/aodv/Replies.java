package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.ExpiringSet;
import io.skymesh.protocols.table.Timers;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers and passes on others' requests and replies (6.5 to 6.8). */
final class Replies {
  private static final int MAX_HOPS = 0xff;

  private final Speaker speaker;
  private final RouterContext node;
  private final RouteTable table;
  private final Parameters parameters;
  private final ExpiringSet seen;
  private final ExpiringSet blacklist;
  private final Map<Integer, Long> unacknowledgedNs = new HashMap<>();

  Replies(Speaker speaker) {
    this.speaker = speaker;
    node = speaker.node;
    table = speaker.table;
    parameters = speaker.parameters;
    seen = new ExpiringSet(node, 2 * parameters.netTraversalNs());
    blacklist = new ExpiringSet(node, parameters.blacklistNs());
  }

  void onRequest(int from, int ttl, Message.Request request) {
    if (blacklist.contains(from)) {
      return;
    }
    table.neighbour(from, parameters.activeRouteNs());
    long key = ExpiringSet.key(request.origin(), request.id());
    if (request.origin() == node.address() || request.hops() == MAX_HOPS || seen.contains(key)) {
      return;
    }
    speaker.variant.onExtensions(request.origin(), request.extensions());
    Route known = table.entry(request.destination());
    boolean mine = request.destination() == node.address();
    boolean answers =
        known != null
            && known.isValid()
            && known.seqKnown
            && known.next != from
            && !request.has(Message.Request.DESTINATION_ONLY)
            && (request.has(Message.Request.UNKNOWN_SEQ)
                || known.seq - request.destinationSeq() >= 0);
    byte[] extensions = speaker.variant.relay(request.extensions());
    if (!mine && !answers && extensions == null) {
      return;
    }
    seen.add(key);
    int hops = request.hops() + 1;
    table.offer(
        request.origin(),
        request.originSeq(),
        hops,
        from,
        Math.max(
            2 * parameters.netTraversalNs() - 2L * hops * parameters.nodeTraversalNs(),
            parameters.activeRouteNs()));
    if (mine
        && !request.has(Message.Request.UNKNOWN_SEQ)
        && request.destinationSeq() - speaker.seq > 0) {
      speaker.seq = request.destinationSeq();
    }
    Route back = table.valid(request.origin());
    if (speaker.isSilent() || back == null) {
      return;
    }
    if (mine) {
      reply(
          back.next,
          new Message.Reply(
              0,
              0,
              node.address(),
              speaker.seq,
              request.origin(),
              2 * parameters.activeRouteNs(),
              speaker.variant.describe(node.address())));
    } else if (known != null && answers) {
      tell(back, known, speaker.variant.describe(known.destination));
      if (request.has(Message.Request.GRATUITOUS)) {
        tell(known, back, speaker.variant.describe(back.destination));
      }
    } else if (ttl > 1 && extensions != null) {
      pass(request, known, ttl - 1, extensions);
    }
  }

  void onReply(int from, Message.Reply reply) {
    if ((reply.flags() & Message.Reply.ACK_WANTED) != 0) {
      speaker.send(from, 1, new Message.Ack());
    }
    if (reply.destination() == node.address() || reply.hops() == MAX_HOPS) {
      return;
    }
    speaker.variant.onExtensions(reply.destination(), reply.extensions());
    Route forward =
        table.offer(
            reply.destination(),
            reply.destinationSeq(),
            reply.hops() + 1,
            from,
            reply.lifetimeNs());
    table.neighbour(from, parameters.activeRouteNs());
    Route back = table.valid(reply.origin());
    if (forward != null && back != null && back.next != from && !speaker.isSilent()) {
      tell(back, forward, reply.extensions());
    }
  }

  void onAck(int from) {
    unacknowledgedNs.remove(from);
  }

  private void pass(Message.Request request, @Nullable Route known, int ttl, byte[] extensions) {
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
            request.origin(),
            request.originSeq(),
            extensions);
    node.schedule(
        Timers.jitterNs(node, node.setting("jitter")),
        () -> speaker.send(RouterContext.BROADCAST, ttl, next));
  }

  /** Tells the end of one route about another. */
  private void tell(Route listener, Route subject, byte[] extensions) {
    subject.precursors.add(listener.next);
    listener.precursors.add(subject.next);
    table.use(listener.destination);
    reply(
        listener.next,
        new Message.Reply(
            0,
            subject.hops,
            subject.destination,
            subject.seq,
            listener.destination,
            subject.untilNs - node.nowNs(),
            extensions));
  }

  private void reply(int to, Message.Reply reply) {
    boolean wantsAck = node.setting("replyAck") != 0;
    speaker.send(
        to,
        1,
        new Message.Reply(
            wantsAck ? Message.Reply.ACK_WANTED : 0,
            reply.hops(),
            reply.destination(),
            reply.destinationSeq(),
            reply.origin(),
            reply.lifetimeNs(),
            reply.extensions()));
    if (wantsAck && unacknowledgedNs.putIfAbsent(to, node.nowNs()) == null) {
      long sentNs = node.nowNs();
      node.schedule(
          parameters.nextHopWaitNs(),
          () -> {
            if (unacknowledgedNs.remove(to, sentNs)) {
              blacklist.add(to);
            }
          });
    }
  }
}
