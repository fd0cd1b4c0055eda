package io.skymesh.protocols.dsdv;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.ProactiveRouter;
import io.skymesh.protocols.table.Timers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Gatherers;
import org.jspecify.annotations.Nullable;

/**
 * One node's DSDV router. It uses the newest route at once, but advertises that route only after
 * twice the destination's mean settling time. A broken route is advertised without this wait.
 */
final class DsdvRouter extends ProactiveRouter {
  /** The weight of the latest settling time in the running mean. */
  private static final double SETTLING_WEIGHT = 0.125;

  private final Map<Integer, Entry> table = new TreeMap<>();
  private final Map<Integer, Long> heardNs = new TreeMap<>();
  private final DsdvOptions options;
  private int seq;
  private boolean ownChanged;
  private long sentNs = Long.MIN_VALUE / 2;
  private long triggerNs = Nanos.NEVER;

  private static final class Entry {
    RouteAdvertisement best;
    int next;

    /** The route that was last advertised, or null if none has been. */
    @Nullable RouteAdvertisement advertised;

    /** When the newest sequence number first arrived. */
    long firstNs;

    /** How much later the best route with that sequence number arrived. */
    long settledAfterNs;

    double meanSettlingNs;
    long advertiseNs = Nanos.NEVER;

    Entry(RouteAdvertisement best) {
      this.best = best;
    }
  }

  DsdvRouter(RouterContext node) {
    super(node);
    options = DsdvOptions.of(node);
  }

  Router start() {
    Timers.repeat(
        node,
        options.updateNs(),
        Math.min(options.updateNs() / 4, options.triggerNs()),
        this::sendFullDump);
    return this;
  }

  @Override
  protected int nextHop(int destination) {
    Entry entry = table.get(destination);
    return entry == null || entry.best.hops() == RouteAdvertisement.INFINITE_METRIC
        ? NO_HOP
        : entry.next;
  }

  @Override
  public void onControl(int from, byte[] frame) {
    List<RouteAdvertisement> routes = RouteAdvertisement.read(frame);
    if (!routes.isEmpty()) {
      heardNs.put(from, node.nowNs());
    }
    for (RouteAdvertisement route : routes) {
      if (route.destination() != node.address()) {
        onAdvertisement(
            from,
            new RouteAdvertisement(
                route.destination(),
                route.seq(),
                Math.min(route.hops() + 1, RouteAdvertisement.INFINITE_METRIC)));
      } else if (route.seq() - seq > 0) {
        // Either a route to this node is broken somewhere, or this node has restarted and lost its
        // sequence number.
        seq = (route.seq() + 2) & ~1;
        ownChanged = true;
        trigger(node.nowNs());
      }
    }
  }

  @Override
  public void onLinkFailure(int neighbour) {
    heardNs.remove(neighbour);
    for (Entry entry : table.values()) {
      if (entry.next == neighbour && entry.best.hops() != RouteAdvertisement.INFINITE_METRIC) {
        entry.best =
            new RouteAdvertisement(
                entry.best.destination(), entry.best.seq() + 1, RouteAdvertisement.INFINITE_METRIC);
        advertiseAt(entry, node.nowNs());
      }
    }
  }

  private void onAdvertisement(int from, RouteAdvertisement route) {
    Entry entry = table.get(route.destination());
    boolean newer = entry == null || route.seq() - entry.best.seq() > 0;
    if (entry == null) {
      entry = new Entry(route);
      table.put(route.destination(), entry);
    } else if (!newer && (route.seq() != entry.best.seq() || route.hops() >= entry.best.hops())) {
      if (from == route.destination() && route.seq() != entry.best.seq()) {
        // The neighbour must learn that the network has a higher sequence number for it than its
        // own.
        advertiseAt(entry, node.nowNs());
      }
      return;
    }
    if (newer) {
      entry.meanSettlingNs += SETTLING_WEIGHT * (entry.settledAfterNs - entry.meanSettlingNs);
      entry.firstNs = node.nowNs();
    }
    entry.settledAfterNs = node.nowNs() - entry.firstNs;
    boolean urgent =
        route.hops() == RouteAdvertisement.INFINITE_METRIC
            || entry.best.hops() == RouteAdvertisement.INFINITE_METRIC
            || !options.settling();
    entry.best = route;
    entry.next = from;
    advertiseAt(
        entry,
        urgent
            ? node.nowNs()
            : entry.firstNs + Math.min((long) (2 * entry.meanSettlingNs), options.updateNs()));
  }

  private void advertiseAt(Entry entry, long timeNs) {
    entry.advertiseNs = Math.min(entry.advertiseNs, timeNs);
    trigger(entry.advertiseNs);
  }

  private void trigger(long wantedNs) {
    long gapNs = options.triggerNs();
    long dueNs = Math.max(Math.max(wantedNs, node.nowNs()), sentNs + gapNs);
    if (dueNs >= triggerNs) {
      return;
    }
    triggerNs = dueNs;
    node.schedule(
        dueNs - node.nowNs() + Timers.jitterNs(node, gapNs / 10),
        () -> {
          if (triggerNs == dueNs) {
            advertise(false);
          }
        });
  }

  private void sendFullDump() {
    heardNs.entrySet().stream()
        .filter(heard -> node.nowNs() - heard.getValue() > options.misses() * options.updateNs())
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::onLinkFailure);
    seq += 2;
    advertise(true);
  }

  private void advertise(boolean full) {
    List<RouteAdvertisement> routes =
        new ArrayList<>(List.of(new RouteAdvertisement(node.address(), seq, 0)));
    long nextNs = Nanos.NEVER;
    for (Entry entry : table.values()) {
      boolean due = entry.advertiseNs <= node.nowNs();
      if (due) {
        entry.advertised = entry.best;
        entry.advertiseNs = Nanos.NEVER;
      }
      if (entry.advertised != null && (due || full)) {
        routes.add(entry.advertised);
      }
      nextNs = Math.min(nextNs, entry.advertiseNs);
    }
    if (full || ownChanged || routes.size() > 1) {
      node.count(full ? "full_dump" : "incremental");
      sentNs = node.nowNs();
      routes.stream()
          .gather(Gatherers.windowFixed(RouteAdvertisement.MAX_IN_FRAME))
          .forEach(
              part ->
                  node.transmitControl(RouterContext.BROADCAST, RouteAdvertisement.bytes(part)));
    }
    ownChanged = false;
    triggerNs = Nanos.NEVER;
    if (nextNs != Nanos.NEVER) {
      trigger(nextNs);
    }
  }

  @Override
  public void tellLinks(BiConsumer<Integer, Integer> links) {
    for (int destination : table.keySet()) {
      int next = nextHop(destination);
      if (next != NO_HOP && destination != node.address()) {
        links.accept(next == destination ? node.address() : next, destination);
      }
    }
  }
}
