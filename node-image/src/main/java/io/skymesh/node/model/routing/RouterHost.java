package io.skymesh.node.model.routing;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.AirMessage;
import io.skymesh.core.air.Frame;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.node.model.context.NodeContext;
import io.skymesh.node.model.counters.NodeCounters;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.Router;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a router for as long as the node is present, and hands it what comes. What it holds when
 * the node goes is lost.
 */
public final class RouterHost {
  private final NodeContext context;
  private final NodeCounters counters;
  private final RouterPort port;
  private final boolean carriesGroups;

  /** A far change is found again at every review, and needs only one task. */
  private final Set<Long> wakesNs = new HashSet<>();

  private @Nullable Router router;
  private long reviewNs = Nanos.NEVER;
  private int[] peers = {};
  private Runnable onDown = () -> {};

  public RouterHost(NodeContext context, NodeCounters counters, RouterPort port) {
    this.context = context;
    this.counters = counters;
    this.port = port;
    NetworkSpec network = context.config.network();
    carriesGroups = network.needs().groupTraffic();
    if (context.nowNs() > 0) {
      // The daemon has been restarted.
      port.endLife();
    }
  }

  /** Looks again at when the node comes and goes. */
  public void onTrajectoryChanged() {
    reviewAt(context.nowNs());
  }

  public int buffered() {
    return router == null ? 0 : router.buffered();
  }

  public void tellLinks(BiConsumer<Integer, Integer> links) {
    if (router != null) {
      router.tellLinks(links);
    }
  }

  /** Sets what else ends when the node goes. */
  public void onDown(Runnable task) {
    onDown = task;
  }

  public void send(int destination, Packet payload) {
    send(destination, payload, 0);
  }

  public void send(int destination, Packet payload, int spread) {
    switch (current()) {
      case null -> counters.dropped(DropReason.NODE_DOWN);
      case Router current when spread == 0 -> current.onSend(destination, payload);
      case Router current -> current.onSendMultipath(destination, payload, spread);
    }
  }

  /** False if the packet cannot go, as the node is down or its routing has no groups. */
  public boolean cast(int group, byte[] packet) {
    Router current = current();
    if (current != null && carriesGroups) {
      current.onSendToGroup(group, packet);
      return true;
    }
    return false;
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
    port.setHeard(receive);
    switch (frame.kind()) {
      case DATA, GUIDED -> current.onData(frame.from(), new Packet(frame.bytes(), frame.trace()));
      case CONTROL -> current.onControl(frame.from(), frame.bytes());
      default ->
          current.onOverheard(
              frame.from(), frame.to(), frame.kind() == Frame.Kind.OVERHEARD_DATA, frame.bytes());
    }
  }

  /** A guided frame comes back as it went only if there is no path. */
  public void onReturned(AirMessage.Returned returned) {
    Frame frame = returned.frame();
    Router current = currentFor(frame);
    if (current == null) {
      return;
    }
    if (frame.kind() == Frame.Kind.GUIDED) {
      counters.dropped(DropReason.NO_ROUTE);
      return;
    }
    current.onLinkFailure(frame.to());
    if (frame.carriesData()) {
      port.setReturnCause(returned.cause());
      current.onReturned(frame.to(), new Packet(frame.bytes(), frame.trace()));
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

  /** Null if the node is not there to take the frame, which is then lost. */
  private @Nullable Router currentFor(Frame frame) {
    Router current = current();
    if (current == null && frame.carriesData()) {
      counters.dropped(DropReason.NODE_DOWN);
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
    reviewAt(context.own.nextChangeNs(context.nowNs()));
    if (present && router == null) {
      router = port.newRouter();
    } else if (!present && router != null) {
      for (int held = router.buffered(); held > 0; held--) {
        counters.dropped(DropReason.NODE_DOWN);
      }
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
}
