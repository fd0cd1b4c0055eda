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

/**
 * One node's AODV router. It forwards data itself, and passes each control message to its handler.
 */
public final class AodvRouter implements Router {
  private final RouterContext node;
  private final AodvHooks hooks;
  private final AodvContext context;
  private final RouteTable table;
  private final RequestReplyHandler requests;
  private final RouteErrorHandler errors;
  private final LocalConnectivity connectivity;
  private final RouteDiscovery discovery;

  public AodvRouter(RouterContext node, AodvHooks hooks) {
    this.node = node;
    this.hooks = hooks;
    context = new AodvContext(node, hooks);
    table = context.table;
    requests = new RequestReplyHandler(context);
    errors = new RouteErrorHandler(context);
    connectivity = new LocalConnectivity(context, this::onLinkFailure);
    discovery = new RouteDiscovery(context, new DiscoveryListener());
  }

  public AodvRouter start() {
    if (node.restarted()) {
      startRebootWait();
    }
    connectivity.start();
    return this;
  }

  /** Increments and returns this node's sequence number, for hooks that advertise it. */
  public int nextSeq() {
    return ++context.seq;
  }

  /** Handles a neighbour's hello, or a message that a derived protocol sends in its place. */
  public void onHello(int from, int seq, long lifeNs) {
    Route route = table.neighbour(from, lifeNs);
    route.seq = seq;
    route.seqKnown = true;
    connectivity.onHeard(from);
    boolean fresh = connectivity.monitor(from);
    discovery.releaseRoutedPackets();
    if (fresh && hooks.holdNs() > 0) {
      discovery.retryStalledSearches();
    }
  }

  /** Offers the table a route that a derived protocol has learnt. AODV's freshness rule decides. */
  public void offerRoute(int destination, int seq, int hops, int next, long lifeNs) {
    table.offer(destination, seq, hops, next, lifeNs);
    discovery.releaseRoutedPackets();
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
    connectivity.onHeard(from);
    connectivity.onActive();
    table.refresh(from);
    Route reverse = table.valid(packet.source());
    if (reverse != null && reverse.next == from) {
      table.refresh(packet.source());
    }
    if (packet.destination() == node.address()) {
      node.deliver(packet.payload());
      return;
    }
    Route route = table.entry(packet.destination());
    AodvHooks.RouteFailure failure =
        route == null || context.isInRebootWait() ? AodvHooks.RouteFailure.NO_ROUTE : route.failure;
    if (route != null && failure == null) {
      route.precursors.add(from);
      route(packet);
      return;
    }
    if (context.isInRebootWait()) {
      startRebootWait();
    }
    errors.onUnroutable(from, packet.destination());
    bufferOrDrop(packet, Objects.requireNonNull(failure), DropReason.NO_ROUTE);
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
      bufferOrDrop(packet, AodvHooks.RouteFailure.LINK_FAILURE, DropReason.NO_LINK);
    }
  }

  @Override
  public void onLinkFailure(int neighbour) {
    connectivity.forget(neighbour);
    errors.onLinkFailure(neighbour);
  }

  @Override
  public void onControl(int from, byte[] frame) {
    ControlPacket packet = ControlPacket.read(frame, Message.PORT);
    Message message = packet == null ? null : Message.read(packet.payload());
    if (packet == null || message == null) {
      hooks.onUnknownFrame(from, frame);
      return;
    }
    if (!hooks.acceptsRoutesFrom(from)) {
      return;
    }
    connectivity.onHeard(from);
    switch (message) {
      case Message.Request request -> requests.onRequest(from, packet.ttl(), request);
      case Message.Reply hello when packet.to() == RouterContext.BROADCAST -> {
        hooks.onExtensions(from, hello.extensions());
        onHello(from, hello.destinationSeq(), hello.lifetimeNs());
      }
      case Message.Reply reply -> requests.onReply(from, reply);
      case Message.RouteError error -> errors.onError(from, error);
      case Message.Ack _ -> requests.onAck(from);
    }
    discovery.releaseRoutedPackets();
  }

  @Override
  public int buffered() {
    return discovery.packets();
  }

  private void startRebootWait() {
    if (context.options.rebootWait()) {
      context.rebootWaitUntilNs = node.nowNs() + context.options.deletePeriodNs();
    }
  }

  private void bufferOrDrop(DataPacket packet, AodvHooks.RouteFailure failure, DropReason reason) {
    if (hooks.holdNs() > 0 && !context.isInRebootWait()) {
      hooks.onBuffered(failure);
      discovery.hold(packet);
    } else {
      node.drop(packet.payload(), reason);
    }
  }

  private void route(DataPacket packet) {
    Route route = table.valid(packet.destination());
    if (route == null) {
      discovery.hold(packet);
      return;
    }
    table.refresh(packet.destination());
    table.refresh(route.next);
    connectivity.onActive();
    connectivity.monitor(route.next);
    Radio radio = hooks.radioTo(route.next);
    if (radio.acknowledges()) {
      // The radio reports a broken link itself (section 6.10), so lost hellos must not break the
      // link.
      connectivity.onHeard(route.next);
    }
    packet.send(node, radio, route.next);
  }

  private final class DiscoveryListener implements RouteDiscovery.Listener {
    @Override
    public void onRoute(DataPacket packet) {
      route(packet);
    }

    @Override
    public boolean handOver(DataPacket packet) {
      int next = hooks.handOver(packet, connectivity.neighbours());
      if (next != AodvHooks.NO_NODE) {
        packet.handedOver().send(node, hooks.radioTo(next), next);
      }
      return next != AodvHooks.NO_NODE;
    }
  }

  @Override
  public void tellLinks(BiConsumer<Integer, Integer> links) {
    table.tellLinks(links);
  }
}
