package io.skymesh.protocols.aero;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.ExpiringSet;
import io.skymesh.protocols.table.Timers;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Keeps the ground stations' updates, passes them on, and hands them to neighbours whose copy is
 * older.
 */
final class UpdateStore {
  private static final long REBROADCAST_JITTER_NS = 20 * Nanos.MILLISECOND;

  /** Until an update is this old, its broadcast may still reach a neighbour. */
  private static final long FLOOD_TIME_NS = 500 * Nanos.MILLISECOND;

  private static final long HAND_OVER_JITTER_NS = 100 * Nanos.MILLISECOND;
  private static final int MAX_KEPT = 256;

  private final RouterContext node;
  private final Advertiser advertiser;
  private final NeighbourTable neighbours;
  private final LinkStateTable links;
  private final NavigableMap<Long, NavigableMap<Integer, Update>> kept = new TreeMap<>();
  private final ExpiringSet served;

  /** Neighbours that are about to be handed updates, with the time of the last that they have. */
  private final Map<Integer, Long> behind = new HashMap<>();

  UpdateStore(
      RouterContext node, Advertiser advertiser, NeighbourTable neighbours, LinkStateTable links) {
    this.node = node;
    this.advertiser = advertiser;
    this.neighbours = neighbours;
    this.links = links;
    served = new ExpiringSet(node, Nanos.SECOND);
  }

  /**
   * Takes a fragment that was made here or has been heard. One that was handed over is not
   * broadcast again.
   */
  void take(Update update, boolean broadcast, long jitterNs) {
    NavigableMap<Integer, Update> fragments =
        update.timeNs() <= advertiser.updateNs
            ? null
            : kept.computeIfAbsent(update.timeNs(), _ -> new TreeMap<>());
    if (fragments == null || fragments.putIfAbsent(update.fragment(), update) != null) {
      return;
    }
    update.legs().forEach(leg -> neighbours.learn(update.timeNs(), leg));
    update.links().forEach(link -> links.learn(update.timeNs(), link));
    completeUpdates();
    if (broadcast) {
      node.schedule(
          jitterNs,
          () -> advertiser.sendControl(RouterContext.BROADCAST, update.bytes(), "update"));
    }
  }

  void onUpdate(Update update, int to) {
    behind.remove(to);
    take(
        update,
        update.rebroadcast() && to == RouterContext.BROADCAST,
        Timers.jitterNs(node, REBROADCAST_JITTER_NS));
  }

  /**
   * Schedules a hand-over to a neighbour whose updates are older. Other nodes overhear the first
   * hand-over, and cancel their own.
   */
  void onSenderState(int from, long theirsNs) {
    if (theirsNs >= advertiser.updateNs || neighbours.isStation(from)) {
      behind.remove(from);
    } else if (node.nowNs() - advertiser.updateNs >= FLOOD_TIME_NS && served.add(from)) {
      behind.put(from, theirsNs);
      node.schedule(Timers.jitterNs(node, HAND_OVER_JITTER_NS), () -> handOver(from));
    }
  }

  private void handOver(int neighbour) {
    Long theirsNs = behind.remove(neighbour);
    if (theirsNs != null) {
      kept.subMap(theirsNs, false, advertiser.updateNs, true)
          .values()
          .forEach(
              fragments ->
                  fragments
                      .values()
                      .forEach(
                          update ->
                              advertiser.sendControl(neighbour, update.bytes(), "hand_over")));
    }
  }

  /** A node has an update once it has all its fragments, and all updates back to a periodic one. */
  private void completeUpdates() {
    long periodicNs = 0;
    for (NavigableMap<Integer, Update> fragments :
        kept.tailMap(advertiser.updateNs, false).values()) {
      Update first = fragments.firstEntry().getValue();
      if (fragments.size() >= first.fragments() && first.previousNs() <= advertiser.updateNs) {
        advertiser.updateNs = first.timeNs();
        periodicNs = first.previousNs() == 0 ? first.timeNs() : periodicNs;
      }
    }
    kept.headMap(periodicNs).clear();
    links.forgetBefore(periodicNs);
    if (kept.size() > MAX_KEPT) {
      kept.pollFirstEntry();
    }
  }
}
