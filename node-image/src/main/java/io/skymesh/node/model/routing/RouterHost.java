package io.skymesh.node.model.routing;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.air.Trace;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.CopyTracker;
import io.skymesh.node.model.endpoint.GroupEndpoint;
import io.skymesh.node.model.endpoint.PacketEndpoint;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a router for as long as the node is present, and hands it packets, frames and link events.
 * The packets that the router holds when the node goes down are lost.
 */
public final class RouterHost {
  private final NodeContext context;
  private final PacketEndpoint endpoint;
  private final GroupEndpoint groups;
  private final NodeRouterContext port;

  private final @Nullable CopyTracker copies;

  /** A distant change of presence is found again at every check, and needs only one task. */
  private final Set<Long> wakesNs = new HashSet<>();

  private @Nullable Router router;
  private long reviewNs = Nanos.NEVER;
  private int[] peers = {};
  private Runnable onDown = () -> {};

  public RouterHost(
      NodeContext context, PacketEndpoint endpoint, GroupEndpoint groups, NodeRouterContext port) {
    this.groups = groups;
    this.context = context;
    this.endpoint = endpoint;
    this.port = port;
    copies = endpoint.copies();

    if (context.nowNs() > 0) {
      // The daemon has been restarted.
      port.endLife();
    }
  }

  /** Checks again when the node next appears or disappears. */
  public void onTrajectoryChanged() {
    reviewAt(context.nowNs());
  }

  /** The same for a change from a later time on. It sets no timer unless the presence changes. */
  public void onTrajectoryChangesAt(long fromNs) {
    if (fromNs <= context.nowNs()) {
      onTrajectoryChanged();
    } else if (reviewNs >= fromNs) {
      reviewAt(context.own.nextChangeNs(fromNs - 1));
    }
  }

  public int buffered() {
    return router == null ? 0 : port.bufferedIn(router);
  }

  /** The packets that the router holds, if its protocol broadcasts data. */
  public List<Packet> bufferedPackets() {
    return router == null ? List.of() : port.bufferedPacketsOf(router);
  }

  /** The packets that the router holds, or holds copies of. */
  public Stream<Trace> heldPackets() {
    return copies == null
        ? endpoint.inRouter().all().stream()
        : bufferedPackets().stream().map(Packet::trace);
  }

  public void tellLinks(BiConsumer<Integer, Integer> links) {
    if (router != null) {
      router.tellLinks(links);
    }
  }

  /** Sets a task that runs whenever the node goes down. */
  public void onDown(Runnable task) {
    onDown = task;
  }

  public void send(int destination, Packet payload) {
    send(destination, payload, 0);
  }

  public void send(int destination, Packet payload, int spread) {
    Router running = current();
    RouterOverlay overlay = port.overlay();
    switch (running) {
      case null -> port.drop(payload, DropReason.NODE_DOWN);
      case Router _ when overlay != null -> overlay.send(destination, handOver(payload), spread);
      case Router current when spread == 0 -> current.onSend(destination, handOver(payload));
      case Router current -> current.onSendMultipath(destination, handOver(payload), spread);
    }
  }

  /** Has a protocol that carries group traffic send a packet, unless the node is down. */
  public void sendToGroup(int group, Packet packet) {
    Router current = current();
    if (current != null) {
      current.onSendToGroup(group, packet);
    }
  }

  public boolean isCongested(int peer, int dscp) {
    return router != null && router.isCongested(peer, dscp);
  }

  public void onReceive(AirMessage.Receive receive) {
    Frame frame = receive.frame();
    Router current = currentFor(frame);
    if (current == null) {
      return;
    }
    RouterOverlay overlay = overlayFor(frame);
    if (overlay != null) {
      overlay.onFrame(frame);
      return;
    }
    port.setHeard(receive);
    switch (frame.kind()) {
      case DATA, GLOBAL_NEXT_HOP -> port.handOver(current, frame.from(), handOver(packetOf(frame)));
      case CONTROL -> current.onControl(frame.from(), frame.bytes());
      case ROUTED_GROUP -> current.onGroupFrame(frame.from(), packetOf(frame));
      default ->
          current.onOverheard(
              frame.from(), frame.to(), frame.kind() == Frame.Kind.OVERHEARD_DATA, frame.bytes());
    }
  }

  /**
   * Takes back a frame. One whose next hop was left to the channel comes back unchanged only if
   * there is no path.
   */
  public void onReturned(AirMessage.Returned returned) {
    Frame frame = returned.frame();
    Router current = currentFor(frame);
    if (current == null) {
      return;
    }
    RouterOverlay overlay = overlayFor(frame);
    if (overlay != null) {
      if (frame.carriesData()) {
        overlay.onReturned(frame, returned.cause());
      }
      return;
    }
    if (frame.kind() == Frame.Kind.GLOBAL_NEXT_HOP) {
      port.drop(handOver(packetOf(frame)), DropReason.NO_ROUTE);
      return;
    }
    current.onLinkFailure(frame.to());
    if (frame.carriesData()) {
      port.setReturnCause(returned.cause());
      current.onReturned(frame.to(), handOver(packetOf(frame)));
      port.setReturnCause(DropReason.NO_LINK);
    }
  }

  public void onLinks(int[] locked) {
    int[] before = peers;
    peers = locked;
    Router current = current();
    if (current == null) {
      return;
    }
    for (int peer : before) {
      if (Arrays.stream(locked).noneMatch(kept -> kept == peer)) {
        current.onLinkFailure(peer);
      }
    }
    current.onLinksChanged();
  }

  /**
   * The layer above the router if a frame is its own, or null. The layer must account for the
   * packet.
   */
  private @Nullable RouterOverlay overlayFor(Frame frame) {
    RouterOverlay overlay = port.overlay();
    if (overlay == null
        || (frame.kind() != Frame.Kind.GROUND_CONTROL
            && !context.config.ground().owns(frame.radio()))) {
      return null;
    }
    if (frame.carriesData()) {
      endpoint.onHandedToRouter(frame.trace());
    }
    return overlay;
  }

  /** Returns the router. If the node is absent, this counts the frame as lost and returns null. */
  private @Nullable Router currentFor(Frame frame) {
    Router current = current();
    if (current == null && frame.carriesData()) {
      port.drop(packetOf(frame), DropReason.NODE_DOWN);
    }
    return current;
  }

  private @Nullable Router current() {
    if (context.nowNs() >= reviewNs) {
      review();
    }
    return router;
  }

  private void review() {
    boolean present = context.own.presentAt(context.nowNs());
    if (present == (router == null)) {
      groups.onPresence(present, reviewNs);
    }
    reviewAt(context.own.nextChangeNs(context.nowNs()));
    if (present && router == null) {
      router = port.newRouter();
    } else if (!present && router != null) {
      dropBuffered(router);
      router = null;
      port.endLife();
      context.at(context.nowNs(), _ -> onDown.run());
    }
  }

  private void reviewAt(long timeNs) {
    reviewNs = timeNs;
    if (timeNs != Nanos.NEVER && wakesNs.add(timeNs)) {
      context.at(
          timeNs,
          _ -> {
            wakesNs.remove(timeNs);
            current();
          });
    }
  }

  private void dropBuffered(Router stopped) {
    if (copies != null) {
      copies.onRouterStopped(port.bufferedPacketsOf(stopped));
      return;
    }
    // A packet that the router has lost stays unaccounted for, which makes the run invalid.
    endpoint.inRouter().all().stream()
        .limit(port.bufferedIn(stopped))
        .forEach(trace -> endpoint.drop(trace, DropReason.NODE_DOWN));
    endpoint.inRouter().clear();
  }

  private Packet handOver(Packet packet) {
    endpoint.onHandedToRouter(packet.trace());
    return packet;
  }

  private static Packet packetOf(Frame frame) {
    return new Packet(frame.bytes(), frame.trace());
  }
}
