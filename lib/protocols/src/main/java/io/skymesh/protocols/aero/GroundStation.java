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
 * Makes a ground station's updates. A periodic update has all that the station knows. Between
 * those, a triggered update has the nodes that have left their forecast.
 */
final class GroundStation {
  /** A node that is this share of the range away from its forecast has changed its course. */
  private static final double TOLERANCE = 0.02;

  private static final long MIN_INTERVAL_NS = 100 * Nanos.MILLISECOND;

  private final RouterContext node;
  private final AeroOptions options;
  private final UpdateStore updates;
  private final long periodNs;
  private final long triggerNs;
  private final Map<Integer, TrajectoryForecast> forecasts = new TreeMap<>();
  private final Map<Integer, Update.Link> advertised = new TreeMap<>();
  private long lastNs;

  GroundStation(RouterContext node, AeroOptions options, UpdateStore updates) {
    this.options = options;
    this.node = node;
    this.updates = updates;
    periodNs =
        LongStream.of(options.topologyUpdatesNs(), options.linkUpdatesNs())
            .filter(set -> set > 0)
            .map(GroundStation::rounded)
            .min()
            .orElse(0);
    triggerNs = options.triggerNs() == 0 ? periodNs : rounded(options.triggerNs());
  }

  /**
   * All stations use the same schedule, so that their updates are identical. The schedule starts at
   * 1 ms, because a time of 0 stands for no update.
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
    forecasts.forEach(
        (address, forecast) -> {
          if (!forecast.matches(node.plannedPosition(address, nowNs), nowNs, toleranceM())) {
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
    List<TrajectoryForecast> fresh =
        everyone()
            .mapToObj(
                address -> TrajectoryForecast.of(node, address, 2 * periodNs, options.flightPlan()))
            .toList();
    List<Update.Leg> legs = new ArrayList<>();
    for (int address : changed) {
      TrajectoryForecast old = forecasts.put(address, fresh.get(address));
      if (options.topologyUpdatesNs() > 0) {
        legs.addAll(legs(fresh.get(address), old));
      }
    }
    List<Update.Link> links = options.linkUpdatesNs() > 0 ? links(fresh, changed) : List.of();
    Update.split(
            options.rebroadcast(),
            lastNs,
            previousNs,
            legs,
            links,
            node.mtu() - NpFrame.EXTENDED_BYTES)
        .forEach(update -> updates.take(update, true, 0));
  }

  private List<Update.Leg> legs(TrajectoryForecast forecast, @Nullable TrajectoryForecast old) {
    List<Update.Leg> legs = forecast.legs(toleranceM());
    return !legs.isEmpty() || old == null
        ? legs
        : old.legs(toleranceM()).stream()
            .limit(1)
            .map(leg -> new Update.Leg(leg.node(), leg.motion(), leg.motion().timeNs()))
            .toList();
  }

  /** A link that is no longer expected is withdrawn by sending it with an expiry of 0. */
  private List<Update.Link> links(List<TrajectoryForecast> fresh, Set<Integer> changed) {
    List<Update.Link> changes = new ArrayList<>();
    for (int a = 0; a < fresh.size(); a++) {
      for (int b = a + 1; b < fresh.size(); b++) {
        if (!changed.contains(a) && !changed.contains(b)) {
          continue;
        }
        Update.Link link = fresh.get(a).linkTo(fresh.get(b), node.reach());
        Update.Link none = new Update.Link(a, b, 0, 0, 0);
        if (link != null) {
          advertised.put(link.key(), link);
          changes.add(link);
        } else if (advertised.remove(none.key()) != null) {
          changes.add(none);
        }
      }
    }
    return changes;
  }

  private IntStream everyone() {
    return IntStream.range(0, node.missionPlan().nodeCount());
  }

  private double toleranceM() {
    return TOLERANCE * node.reach().rangeM();
  }
}
