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
 * Forwards by the newest route at once, but advertises it only after twice the time that routes to
 * that destination usually take to settle. A broken route is advertised without that wait.
 */
final class DsdvRouter extends ProactiveRouter {
  /** The weight of the last time to settle in the mean. */
  private static final double SETTLING_WEIGHT = 0.125;

  private final Map<Integer, Entry> table = new TreeMap<>();
  private final Map<Integer, Long> heardNs = new TreeMap<>();
  private final long updateNs;
  private int seq;
  private boolean ownChanged;
  private long sentNs = Long.MIN_VALUE / 2;
  private long triggerNs = Nanos.NEVER;

  private static final class Entry {
    Advert best;
    int next;

    /** What neighbours have been told; null if nothing. */
    @Nullable Advert told;

    /** When the newest number first came, and how much later its best route. */
    long firstNs;

    long settledAfterNs;
    double meanSettlingNs;
    long tellNs = Nanos.NEVER;

    Entry(Advert best) {
      this.best = best;
    }
  }

  DsdvRouter(RouterContext node) {
    super(node);
    updateNs = node.setting("update");
  }

  Router start() {
    Timers.repeat(node, updateNs, Math.min(updateNs / 4, node.setting("trigger")), this::dump);
    return this;
  }

  @Override
  protected int nextHop(int destination) {
    Entry entry = table.get(destination);
    return entry == null || entry.best.hops() == Advert.BROKEN ? NO_HOP : entry.next;
  }

  @Override
  public void onControl(int from, byte[] frame) {
    List<Advert> adverts = Advert.read(frame);
    if (!adverts.isEmpty()) {
      heardNs.put(from, node.nowNs());
    }
    for (Advert advert : adverts) {
      if (advert.destination() != node.address()) {
        consider(
            from,
            new Advert(
                advert.destination(), advert.seq(), Math.min(advert.hops() + 1, Advert.BROKEN)));
      } else if (advert.seq() - seq > 0) {
        // Its route is broken somewhere, or it has restarted and forgotten its number.
        seq = (advert.seq() + 2) & ~1;
        ownChanged = true;
        trigger(node.nowNs());
      }
    }
  }

  @Override
  public void onLinkFailure(int neighbour) {
    heardNs.remove(neighbour);
    for (Entry entry : table.values()) {
      if (entry.next == neighbour && entry.best.hops() != Advert.BROKEN) {
        entry.best = new Advert(entry.best.destination(), entry.best.seq() + 1, Advert.BROKEN);
        tellAt(entry, node.nowNs());
      }
    }
  }

  private void consider(int from, Advert advert) {
    Entry entry = table.get(advert.destination());
    boolean newer = entry == null || advert.seq() - entry.best.seq() > 0;
    if (entry == null) {
      entry = new Entry(advert);
      table.put(advert.destination(), entry);
    } else if (!newer && (advert.seq() != entry.best.seq() || advert.hops() >= entry.best.hops())) {
      if (from == advert.destination() && advert.seq() != entry.best.seq()) {
        // The neighbour does not know that its number has been passed.
        tellAt(entry, node.nowNs());
      }
      return;
    }
    if (newer) {
      entry.meanSettlingNs += SETTLING_WEIGHT * (entry.settledAfterNs - entry.meanSettlingNs);
      entry.firstNs = node.nowNs();
    }
    entry.settledAfterNs = node.nowNs() - entry.firstNs;
    boolean urgent =
        advert.hops() == Advert.BROKEN
            || entry.best.hops() == Advert.BROKEN
            || node.setting("settling") == 0;
    entry.best = advert;
    entry.next = from;
    tellAt(
        entry,
        urgent
            ? node.nowNs()
            : entry.firstNs + Math.min((long) (2 * entry.meanSettlingNs), updateNs));
  }

  private void tellAt(Entry entry, long timeNs) {
    entry.tellNs = Math.min(entry.tellNs, timeNs);
    trigger(entry.tellNs);
  }

  private void trigger(long wantedNs) {
    long gapNs = node.setting("trigger");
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

  private void dump() {
    heardNs.entrySet().stream()
        .filter(heard -> node.nowNs() - heard.getValue() > node.setting("misses") * updateNs)
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::onLinkFailure);
    seq += 2;
    advertise(true);
  }

  private void advertise(boolean full) {
    List<Advert> adverts = new ArrayList<>(List.of(new Advert(node.address(), seq, 0)));
    long nextNs = Nanos.NEVER;
    for (Entry entry : table.values()) {
      boolean due = entry.tellNs <= node.nowNs();
      if (due) {
        entry.told = entry.best;
        entry.tellNs = Nanos.NEVER;
      }
      if (entry.told != null && (due || full)) {
        adverts.add(entry.told);
      }
      nextNs = Math.min(nextNs, entry.tellNs);
    }
    if (full || ownChanged || adverts.size() > 1) {
      node.count(full ? "full_dump" : "incremental");
      sentNs = node.nowNs();
      adverts.stream()
          .gather(Gatherers.windowFixed(Advert.MAX_IN_FRAME))
          .forEach(part -> node.transmitControl(RouterContext.BROADCAST, Advert.bytes(part)));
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
