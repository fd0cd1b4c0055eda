package io.skymesh.protocols.aodv;

import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.Timers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;

/**
 * Says hello while this node is on an active route, and notices neighbours that fall silent (6.9,
 * 6.10).
 */
final class Hellos {
  private final Speaker speaker;
  private final RouterContext node;
  private final Parameters parameters;
  private final IntConsumer onLost;

  /** When each neighbour that is expected to say hello was last heard. */
  private final Map<Integer, Watch> watched = new TreeMap<>();

  private long activeUntilNs = Long.MIN_VALUE;

  private static final class Watch {
    long heardNs;
  }

  Hellos(Speaker speaker, IntConsumer onLost) {
    this.speaker = speaker;
    this.onLost = onLost;
    node = speaker.node;
    parameters = speaker.parameters;
  }

  void start() {
    if (parameters.helloNs() > 0) {
      node.schedule(Timers.jitterNs(node, parameters.helloNs()), this::tick);
    }
  }

  List<Integer> neighbours() {
    return List.copyOf(watched.keySet());
  }

  /** A data packet has come or gone. */
  void onActive() {
    activeUntilNs = node.nowNs() + parameters.activeRouteNs();
  }

  void onHeard(int neighbour) {
    Watch watch = watched.get(neighbour);
    if (watch != null) {
      watch.heardNs = node.nowNs();
    }
  }

  /** Expects to hear from a neighbour from now on, and says whether that is new. */
  boolean expect(int neighbour) {
    if (parameters.helloNs() == 0 || watched.containsKey(neighbour)) {
      return false;
    }
    Watch watch = new Watch();
    watch.heardNs = node.nowNs();
    watched.put(neighbour, watch);
    check(neighbour, watch);
    return true;
  }

  void forget(int neighbour) {
    watched.remove(neighbour);
  }

  private void check(int neighbour, Watch watch) {
    if (!watch.equals(watched.get(neighbour))) {
      return;
    }
    long leftNs = watch.heardNs + parameters.helloLifeNs() - node.nowNs();
    if (leftNs < 0) {
      onLost.accept(neighbour);
    } else {
      node.schedule(leftNs + 1, () -> check(neighbour, watch));
    }
  }

  /** Any other broadcast does for a hello. With the jitter, one hello can be lost without harm. */
  private void tick() {
    long gapNs = parameters.helloNs() * 3 / 4;
    boolean active = node.nowNs() < activeUntilNs;
    long sinceNs = node.nowNs() - speaker.broadcastNs;
    if (speaker.variant.greets(active && sinceNs >= gapNs) && !speaker.isSilent()) {
      speaker.send(
          RouterContext.BROADCAST,
          1,
          new Message.Reply(
              0,
              0,
              node.address(),
              speaker.seq,
              node.address(),
              parameters.helloLifeNs(),
              speaker.variant.describe(node.address())));
    }
    sinceNs = node.nowNs() - speaker.broadcastNs;
    node.schedule(
        gapNs
            - (sinceNs < gapNs ? sinceNs : 0)
            + Timers.jitterNs(node, parameters.helloNs() - gapNs),
        this::tick);
  }
}
