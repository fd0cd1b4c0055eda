package io.skymesh.protocols.aodv;

import io.skymesh.core.DropReason;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Radio;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.DataPacket;
import io.skymesh.protocols.wire.ControlPacket;
import java.util.Objects;
import java.util.function.BiConsumer;

/** Forwards data, and hands each message to the part that it concerns. */
public final class AodvRouter implements Router {
  private final RouterContext node;
  private final Variant variant;
  private final Speaker speaker;
  private final RouteTable table;
  private final Replies replies;
  private final RouteErrors errors;
  private final Hellos hellos;
  private final Discoveries discoveries;

  public AodvRouter(RouterContext node, Variant variant) {
    this.node = node;
    this.variant = variant;
    speaker = new Speaker(node, variant);
    table = speaker.table;
    replies = new Replies(speaker);
    errors = new RouteErrors(speaker);
    hellos = new Hellos(speaker, this::onLinkFailure);
    discoveries = new Discoveries(speaker, new Outlet());
  }

  public AodvRouter start() {
    if (node.restarted()) {
      keepSilent();
    }
    hellos.start();
    return this;
  }

  /** Moves this node's sequence number on, for a variant that advertises it. */
  public int nextSeq() {
    return ++speaker.seq;
  }

  /** Takes a neighbour's hello, or what a variant sends in place of one. */
  public void onHello(int from, int seq, long lifeNs) {
    Route route = table.neighbour(from, lifeNs);
    route.seq = seq;
    route.seqKnown = true;
    hellos.onHeard(from);
    boolean fresh = hellos.expect(from);
    discoveries.review();
    if (fresh && variant.holdNs() > 0) {
      discoveries.hurry();
    }
  }

  /** Takes a route that a variant has learnt, by AODV's rule of freshness. */
  public void offerRoute(int destination, int seq, int hops, int next, long lifeNs) {
    table.offer(destination, seq, hops, next, lifeNs);
    discoveries.review();
  }

  @Override
  public void onSend(int destination, Packet payload) {
    route(DataPacket.originate(node, destination, payload));
  }

  @Override
  public void onData(int from, Packet frame) {
    DataPacket packet = DataPacket.decode(node, frame);
    if (packet == null) {
      return;
    }
    hellos.onHeard(from);
    hellos.onActive();
    table.use(from);
    Route back = table.valid(packet.source());
    if (back != null && back.next == from) {
      table.use(packet.source());
    }
    if (packet.destination() == node.address()) {
      node.deliver(packet.payload());
      return;
    }
    Route route = table.entry(packet.destination());
    Variant.Trouble trouble =
        route == null || speaker.isSilent() ? Variant.Trouble.NO_ROUTE : route.trouble;
    if (route != null && trouble == null) {
      route.precursors.add(from);
      route(packet);
      return;
    }
    if (speaker.isSilent()) {
      keepSilent();
    }
    errors.onUnroutable(from, packet.destination());
    keepOrDrop(packet, Objects.requireNonNull(trouble), DropReason.NO_ROUTE);
  }

  @Override
  public void onReturned(int nextHop, Packet frame) {
    DataPacket packet = DataPacket.decodeReturned(node, frame);
    if (packet == null) {
      return;
    }
    if (table.valid(packet.destination()) != null) {
      route(packet);
    } else {
      keepOrDrop(packet, Variant.Trouble.LINK_FAILURE, DropReason.NO_LINK);
    }
  }

  @Override
  public void onLinkFailure(int neighbour) {
    hellos.forget(neighbour);
    errors.onLinkFailure(neighbour);
  }

  @Override
  public void onControl(int from, byte[] frame) {
    ControlPacket packet = ControlPacket.read(frame, Message.PORT);
    Message message = packet == null ? null : Message.read(packet.payload());
    if (packet == null || message == null) {
      variant.onForeign(from, frame);
      return;
    }
    if (!variant.admits(from)) {
      return;
    }
    hellos.onHeard(from);
    switch (message) {
      case Message.Request request -> replies.onRequest(from, packet.ttl(), request);
      case Message.Reply hello when packet.to() == RouterContext.BROADCAST -> {
        variant.onExtensions(from, hello.extensions());
        onHello(from, hello.destinationSeq(), hello.lifetimeNs());
      }
      case Message.Reply reply -> replies.onReply(from, reply);
      case Message.Unreachable error -> errors.onError(from, error);
      case Message.Ack _ -> replies.onAck(from);
    }
    discoveries.review();
  }

  @Override
  public int buffered() {
    return discoveries.packets();
  }

  private void keepSilent() {
    if (node.setting("rebootWait") != 0) {
      speaker.silentUntilNs = node.nowNs() + speaker.parameters.deletePeriodNs();
    }
  }

  private void keepOrDrop(DataPacket packet, Variant.Trouble trouble, DropReason reason) {
    if (variant.holdNs() > 0 && !speaker.isSilent()) {
      variant.onKept(trouble);
      discoveries.hold(packet);
    } else {
      node.drop(packet.payload(), reason);
    }
  }

  private void route(DataPacket packet) {
    Route route = table.valid(packet.destination());
    if (route == null) {
      discoveries.hold(packet);
      return;
    }
    table.use(packet.destination());
    table.use(route.next);
    hellos.onActive();
    hellos.expect(route.next);
    Radio radio = variant.radioTo(route.next);
    if (radio.acknowledges()) {
      // The radio will say if the link has gone (6.10), so hellos that collide do not break it.
      hellos.onHeard(route.next);
    }
    packet.send(node, radio, route.next);
  }

  private final class Outlet implements Discoveries.Owner {
    @Override
    public void onRoute(DataPacket packet) {
      route(packet);
    }

    @Override
    public boolean handOver(DataPacket packet) {
      int next = variant.handOver(packet, hellos.neighbours());
      if (next != Variant.NOBODY) {
        packet.handedOver().send(node, variant.radioTo(next), next);
      }
      return next != Variant.NOBODY;
    }
  }

  @Override
  public void tellLinks(BiConsumer<Integer, Integer> links) {
    table.tellLinks(links);
  }
}
