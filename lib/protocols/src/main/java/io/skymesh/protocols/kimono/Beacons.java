package io.skymesh.protocols.kimono;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Sphere;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.ExpiringSet;
import io.skymesh.protocols.table.Timers;
import io.skymesh.protocols.wire.PointField;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends and takes beacons (2.1, 3.2.1). */
final class Beacons {
  /**
   * Neighbours that acknowledge one beacon spread their answers over this share of the interval.
   */
  private static final int ACK_SPREAD = 100;

  final Tables tables;

  private final RouterContext node;
  private final boolean twoHop;
  private final long intervalNs;

  /** Over a one-way link a node would never be listed, and would answer without end. */
  private final ExpiringSet answered;

  private boolean answering;

  Beacons(RouterContext node, boolean twoHop) {
    this.node = node;
    this.twoHop = twoHop;
    intervalNs = node.setting("beacon");
    tables =
        new Tables(
            node, (node.setting("misses") + 1) * (intervalNs + intervalNs / 5) + intervalNs / 10);
    answered = new ExpiringSet(node, intervalNs);
    node.schedule(Timers.jitterNs(node, intervalNs / 5), this::tick);
  }

  /**
   * This node's report of itself, with its place moved as {@link Sphere#nudge} moves it; null while
   * it has none.
   */
  @Nullable PositionReport own() {
    Fix fix = node.position();
    return fix == null
        ? null
        : new PositionReport(
            node.address(),
            0,
            node.nowNs(),
            PointField.rounded(Sphere.nudge(fix.up(), Integer.toString(node.address()))),
            (float) fix.altM(),
            node.drift(),
            0);
  }

  void onBeacon(int from, byte[] frame) {
    Beacon beacon = Beacon.read(frame);
    if (beacon == null) {
      return;
    }
    boolean unaware =
        beacon.whole()
            ? beacon.reports().stream().noneMatch(report -> report.address() == node.address())
            : tables.locate(from) == null;
    beacon.reports().forEach(tables::hear);
    if (unaware && node.setting("acknowledge") != 0 && answered.add(from) && !answering) {
      answering = true;
      node.schedule(
          Timers.jitterNs(node, intervalNs / ACK_SPREAD),
          () -> {
            answering = false;
            send("beacon_ack");
          });
    }
  }

  private void tick() {
    send("beacon");
    node.schedule(intervalNs + Timers.jitterNs(node, intervalNs / 5), this::tick);
  }

  /** If there is no room for all neighbours, it lists those that have reported last. */
  private void send(String counter) {
    PositionReport own = own();
    if (own == null) {
      return;
    }
    List<PositionReport> near =
        twoHop ? tables.inReach(own.extrapolate(own.timeNs()), own.timeNs()) : List.of();
    Stream<PositionReport> listed =
        near.stream()
            .sorted(Comparator.comparingLong(PositionReport::timeNs).reversed())
            .limit(node.setting("peers"));
    node.count(counter);
    node.transmitControl(
        RouterContext.BROADCAST,
        new Beacon(
                twoHop && near.size() <= node.setting("peers"),
                Stream.concat(Stream.of(own), listed).toList())
            .bytes());
  }
}
