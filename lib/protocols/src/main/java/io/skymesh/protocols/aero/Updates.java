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
final class Updates {
  private static final long REBROADCAST_JITTER_NS = 20 * Nanos.MILLISECOND;

  /** Until an update is so old, its broadcast may still reach a neighbour. */
  private static final long SPREAD_NS = 500 * Nanos.MILLISECOND;

  private static final long HAND_OVER_JITTER_NS = 100 * Nanos.MILLISECOND;
  private static final int MAX_KEPT = 256;

  private final RouterContext node;
  private final Voice voice;
  private final Picture picture;
  private final LinkMap links;
  private final NavigableMap<Long, NavigableMap<Integer, Update>> kept = new TreeMap<>();
  private final ExpiringSet served;

  /** Neighbours that are about to be handed updates, with the time of the last that they have. */
  private final Map<Integer, Long> behind = new HashMap<>();

  Updates(RouterContext node, Voice voice, Picture picture, LinkMap links) {
    this.node = node;
    this.voice = voice;
    this.picture = picture;
    this.links = links;
    served = new ExpiringSet(node, Nanos.SECOND);
  }

  /**
   * Takes a fragment that was made here or has been heard. One that was handed over is not
   * broadcast again.
   */
  void take(Update update, boolean broadcast, long jitterNs) {
    NavigableMap<Integer, Update> fragments =
        update.timeNs() <= voice.updateNs
            ? null
            : kept.computeIfAbsent(update.timeNs(), _ -> new TreeMap<>());
    if (fragments == null || fragments.putIfAbsent(update.fragment(), update) != null) {
      return;
    }
    update.legs().forEach(leg -> picture.learn(update.timeNs(), leg));
    update.links().forEach(link -> links.learn(update.timeNs(), link));
    settle();
    if (broadcast) {
      node.schedule(jitterNs, () -> voice.say(RouterContext.BROADCAST, update.bytes(), "update"));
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
   * Whoever is first to hand a neighbour the updates is overheard by the others, who then do not.
   */
  void onPresence(int from, long theirsNs) {
    if (theirsNs >= voice.updateNs || picture.isStation(from)) {
      behind.remove(from);
    } else if (node.nowNs() - voice.updateNs >= SPREAD_NS && served.add(from)) {
      behind.put(from, theirsNs);
      node.schedule(Timers.jitterNs(node, HAND_OVER_JITTER_NS), () -> handOver(from));
    }
  }

  private void handOver(int neighbour) {
    Long theirsNs = behind.remove(neighbour);
    if (theirsNs != null) {
      kept.subMap(theirsNs, false, voice.updateNs, true)
          .values()
          .forEach(
              fragments ->
                  fragments
                      .values()
                      .forEach(update -> voice.say(neighbour, update.bytes(), "hand_over")));
    }
  }

  /** A node has an update once it has all its fragments, and all updates back to a periodic one. */
  private void settle() {
    long periodicNs = 0;
    for (NavigableMap<Integer, Update> fragments : kept.tailMap(voice.updateNs, false).values()) {
      Update first = fragments.firstEntry().getValue();
      if (fragments.size() >= first.fragments() && first.previousNs() <= voice.updateNs) {
        voice.updateNs = first.timeNs();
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
