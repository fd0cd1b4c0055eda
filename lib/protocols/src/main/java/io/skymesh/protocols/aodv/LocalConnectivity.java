package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.Timers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;

/**
 * Sends hello messages while this node is on an active route, and detects neighbours that have
 * fallen silent (sections 6.9 and 6.10).
 */
final class LocalConnectivity {
  private final AodvContext context;
  private final RouterContext node;
  private final AodvOptions options;
  private final IntConsumer onLost;

  /** When each monitored neighbour was last heard. */
  private final Map<Integer, LastHeard> monitored = new TreeMap<>();

  private long activeUntilNs = Long.MIN_VALUE;

  private static final class LastHeard {
    long heardNs;
  }

  LocalConnectivity(AodvContext context, IntConsumer onLost) {
    this.context = context;
    this.onLost = onLost;
    node = context.node;
    options = context.options;
  }

  void start() {
    if (options.helloNs() > 0) {
      node.schedule(Timers.jitterNs(node, options.helloNs()), this::tick);
    }
  }

  List<Integer> neighbours() {
    return List.copyOf(monitored.keySet());
  }

  /** Notes that this node has sent or received data, and so is on an active route. */
  void onActive() {
    activeUntilNs = node.nowNs() + options.activeRouteNs();
  }

  void onHeard(int neighbour) {
    LastHeard lastHeard = monitored.get(neighbour);
    if (lastHeard != null) {
      lastHeard.heardNs = node.nowNs();
    }
  }

  /**
   * Starts to monitor a neighbour. Returns false if it is already monitored, or if hellos are off.
   */
  boolean monitor(int neighbour) {
    if (options.helloNs() == 0 || monitored.containsKey(neighbour)) {
      return false;
    }
    LastHeard lastHeard = new LastHeard();
    lastHeard.heardNs = node.nowNs();
    monitored.put(neighbour, lastHeard);
    check(neighbour, lastHeard);
    return true;
  }

  void forget(int neighbour) {
    monitored.remove(neighbour);
  }

  private void check(int neighbour, LastHeard lastHeard) {
    if (!lastHeard.equals(monitored.get(neighbour))) {
      return;
    }
    long leftNs = lastHeard.heardNs + options.helloLifetimeNs() - node.nowNs();
    if (leftNs < 0) {
      onLost.accept(neighbour);
    } else {
      node.schedule(leftNs + 1, () -> check(neighbour, lastHeard));
    }
  }

  /**
   * Sends a hello if one is due. Any other broadcast counts as a hello. The jitter only shortens
   * the interval, so one lost hello never breaks a link.
   */
  private void tick() {
    long gapNs = options.helloNs() * 3 / 4;
    boolean active = node.nowNs() < activeUntilNs;
    long sinceNs = node.nowNs() - context.broadcastNs;
    if (context.hooks.shouldSendHello(active && sinceNs >= gapNs) && !context.isInRebootWait()) {
      context.send(
          RouterContext.BROADCAST,
          1,
          new Message.Reply(
              0,
              0,
              node.address(),
              context.seq,
              node.address(),
              options.helloLifetimeNs(),
              context.hooks.replyExtensions(node.address())));
    }
    sinceNs = node.nowNs() - context.broadcastNs;
    node.schedule(
        gapNs - (sinceNs < gapNs ? sinceNs : 0) + Timers.jitterNs(node, options.helloNs() - gapNs),
        this::tick);
  }
}
