package io.skymesh.protocols.aero;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides where packets for aircraft enter and leave the ground network between the stations. */
final class GroundNetwork {
  /** All stations look at the same instants, so that they agree on where a packet leaves. */
  private static final long EPOCH_NS = 250 * Nanos.MILLISECOND;

  private final RouterContext node;
  private long epochNs = Long.MIN_VALUE;
  private int[] exits = {};

  GroundNetwork(RouterContext node) {
    this.node = node;
  }

  boolean exists() {
    return stations().size() > 1;
  }

  /** Whether the way through two stations crosses less air than the straight way. */
  boolean isShorter(Fix from, Fix to) {
    return distanceToStationM(from) + distanceToStationM(to) < from.distanceM(to);
  }

  /**
   * The station with the fewest hops to an aircraft, or the nearest if none has a path. Only a
   * station may ask. The result is {@link NextHopSelector#NOBODY} if the aircraft is absent.
   */
  int exitFor(int aircraft) {
    long nowNs = node.nowNs() / EPOCH_NS * EPOCH_NS;
    if (nowNs != epochNs) {
      epochNs = nowNs;
      search();
    }
    return aircraft < exits.length ? exits[aircraft] : NextHopSelector.NOBODY;
  }

  /** Searches breadth first from all stations at once. */
  private void search() {
    @Nullable Fix[] fixes = new Fix[node.missionPlan().nodeCount()];
    Arrays.setAll(fixes, address -> node.plannedPosition(address, epochNs));
    exits = new int[fixes.length];
    Arrays.fill(exits, NextHopSelector.NOBODY);
    stations().forEach(station -> exits[station] = station);
    Deque<Integer> frontier = new ArrayDeque<>(stations());
    while (!frontier.isEmpty()) {
      int reached = frontier.remove();
      Fix here = fixes[reached];
      for (int other = 0; here != null && other < fixes.length; other++) {
        Fix there = exits[other] == NextHopSelector.NOBODY ? fixes[other] : null;
        if (there != null && node.reach().obstacle(here, there) == null) {
          exits[other] = exits[reached];
          frontier.add(other);
        }
      }
    }
    for (int address = 0; address < fixes.length; address++) {
      Fix there = fixes[address];
      if (there != null && exits[address] == NextHopSelector.NOBODY) {
        exits[address] = nearestStation(there, epochNs);
      }
    }
  }

  private double distanceToStationM(Fix fix) {
    int station = nearestStation(fix, node.nowNs());
    return station == NextHopSelector.NOBODY
        ? Double.POSITIVE_INFINITY
        : distanceM(station, fix, node.nowNs());
  }

  private int nearestStation(Fix fix, long timeNs) {
    int nearest = NextHopSelector.NOBODY;
    double nearestM = Double.POSITIVE_INFINITY;
    for (int station : stations()) {
      double distanceM = distanceM(station, fix, timeNs);
      if (distanceM < nearestM) {
        nearest = station;
        nearestM = distanceM;
      }
    }
    return nearest;
  }

  private double distanceM(int station, Fix fix, long timeNs) {
    Fix there = node.plannedPosition(station, timeNs);
    return there == null ? Double.POSITIVE_INFINITY : there.distanceM(fix);
  }

  private List<Integer> stations() {
    return node.missionPlan().stations();
  }
}
