package io.skymesh.protocols.aero;

import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A ground station's updates: all that it knows in each period, and between them the nodes that
 * have left their forecast, gathered over the trigger interval.
 */
final class Station {
  /** A node that is off by this share of the range has changed its course. */
  private static final double TOLERANCE = 0.02;

  private static final long MIN_INTERVAL_NS = 100 * Nanos.MILLISECOND;

  private final RouterContext node;
  private final AeroOptions options;
  private final Updates updates;
  private final long periodNs;
  private final long triggerNs;
  private final Map<Integer, Outlook> outlooks = new TreeMap<>();
  private final Map<Integer, Update.Link> advertised = new TreeMap<>();
  private long lastNs;

  Station(RouterContext node, AeroOptions options, Updates updates) {
    this.options = options;
    this.node = node;
    this.updates = updates;
    periodNs =
        LongStream.of(options.topologyUpdatesNs(), options.linkUpdatesNs())
            .filter(set -> set > 0)
            .map(Station::rounded)
            .min()
            .orElse(0);
    triggerNs = options.triggerNs() == 0 ? periodNs : rounded(options.triggerNs());
  }

  /**
   * All stations keep one timetable, so that their updates are the same. An update's time is never
   * 0.
   */
  void start() {
    if (periodNs > 0) {
      node.schedule(Math.floorMod(Nanos.MILLISECOND - node.nowNs(), periodNs), this::period);
    }
  }

  private static long rounded(long intervalNs) {
    return Math.max(intervalNs / Nanos.MILLISECOND * Nanos.MILLISECOND, MIN_INTERVAL_NS);
  }

  private void period() {
    advertised.clear();
    publish(0, everyone().boxed().collect(Collectors.toCollection(TreeSet::new)));
    for (long afterNs = triggerNs; periodNs - afterNs >= triggerNs; afterNs += triggerNs) {
      node.schedule(afterNs, this::trigger);
    }
    node.schedule(periodNs, this::period);
  }

  private void trigger() {
    long nowNs = node.nowNs();
    Set<Integer> changed = new TreeSet<>();
    outlooks.forEach(
        (address, outlook) -> {
          if (!outlook.holds(node.plannedPosition(address, nowNs), nowNs, toleranceM())) {
            changed.add(address);
          }
        });
    if (!changed.isEmpty()) {
      publish(lastNs, changed);
    }
  }

  private void publish(long previousNs, Set<Integer> changed) {
    node.count(previousNs == 0 ? "periodic" : "triggered");
    lastNs = node.nowNs() / Nanos.MILLISECOND * Nanos.MILLISECOND;
    List<Outlook> fresh =
        everyone()
            .mapToObj(address -> Outlook.of(node, address, 2 * periodNs, options.flightPlan()))
            .toList();
    List<Update.Leg> legs = new ArrayList<>();
    for (int address : changed) {
      Outlook old = outlooks.put(address, fresh.get(address));
      if (options.topologyUpdatesNs() > 0) {
        legs.addAll(legs(fresh.get(address), old));
      }
    }
    List<Update.Link> links = options.linkUpdatesNs() > 0 ? links(fresh, changed) : List.of();
    Update.cut(
            options.rebroadcast(),
            lastNs,
            previousNs,
            legs,
            links,
            node.mtu() - NpFrame.EXTENDED_BYTES)
        .forEach(update -> updates.take(update, true, 0));
  }

  private List<Update.Leg> legs(Outlook outlook, @Nullable Outlook old) {
    List<Update.Leg> legs = outlook.legs(toleranceM());
    return !legs.isEmpty() || old == null
        ? legs
        : old.legs(toleranceM()).stream()
            .limit(1)
            .map(leg -> new Update.Leg(leg.node(), leg.motion(), leg.motion().timeNs()))
            .toList();
  }

  /** A link that is no longer expected is sent with no time to it. */
  private List<Update.Link> links(List<Outlook> fresh, Set<Integer> changed) {
    List<Update.Link> news = new ArrayList<>();
    for (int a = 0; a < fresh.size(); a++) {
      for (int b = a + 1; b < fresh.size(); b++) {
        if (!changed.contains(a) && !changed.contains(b)) {
          continue;
        }
        Update.Link link = fresh.get(a).linkTo(fresh.get(b), node.reach());
        Update.Link none = new Update.Link(a, b, 0, 0, 0);
        if (link != null) {
          advertised.put(link.key(), link);
          news.add(link);
        } else if (advertised.remove(none.key()) != null) {
          news.add(none);
        }
      }
    }
    return news;
  }

  private IntStream everyone() {
    return IntStream.range(0, node.missionPlan().nodeCount());
  }

  private double toleranceM() {
    return TOLERANCE * node.reach().rangeM();
  }
}
