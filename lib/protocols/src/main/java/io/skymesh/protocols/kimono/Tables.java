package io.skymesh.protocols.kimono;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.pointing.PositionReport;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.Surroundings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Table 2 has every node that beacons have told of. Table 1 has those of them that are predicted to
 * be in reach.
 */
final class Tables {
  private final RouterContext node;
  private final long lifeNs;
  private final boolean predicts;
  private final Map<Integer, Entry> known = new TreeMap<>();

  /**
   * What is known of one node.
   *
   * @param failedNs when a frame last did not reach it; it is no neighbour until it has reported
   *     since
   */
  private record Entry(PositionReport report, long failedNs) {}

  Tables(RouterContext node, long lifeNs) {
    this.node = node;
    this.lifeNs = lifeNs;
    predicts = node.setting("predict") != 0;
  }

  void hear(PositionReport report) {
    Entry old = known.get(report.address());
    if (report.address() != node.address()
        && (old == null || old.report().timeNs() < report.timeNs())) {
      known.put(report.address(), new Entry(report, old == null ? Long.MIN_VALUE : old.failedNs()));
    }
  }

  void onLinkFailure(int address) {
    known.computeIfPresent(address, (_, entry) -> new Entry(entry.report(), node.nowNs()));
  }

  /** Where a node of table 2 is taken to be; null if it is not in it. */
  @Nullable Fix locate(int address) {
    Entry entry = known.get(address);
    return entry == null || hasExpired(entry) ? null : positionAt(entry.report(), node.nowNs());
  }

  /** Table 1, as it would be at some time for a node at some position. */
  List<PositionReport> inReach(Fix own, long timeNs) {
    known.values().removeIf(this::hasExpired);
    return known.values().stream()
        .filter(entry -> entry.failedNs() < entry.report().timeNs())
        .map(Entry::report)
        .filter(report -> node.reach().obstacle(own, positionAt(report, timeNs)) == null)
        .toList();
  }

  Surroundings surroundings(Fix own, long timeNs) {
    return new Surroundings(
        timeNs,
        own,
        inReach(own, timeNs).stream()
            .map(report -> new Neighbour(report.address(), positionAt(report, timeNs)))
            .toList());
  }

  /** The links of the Gabriel graph: those with no other neighbour in the circle that they span. */
  static Surroundings planar(Surroundings all) {
    Vec3 here = all.position().up();
    return new Surroundings(
        all.epochNs(),
        all.position(),
        all.neighbours().stream()
            .filter(
                end ->
                    all.neighbours().stream()
                        .noneMatch(
                            witness ->
                                here.minus(witness.site()).dot(end.site().minus(witness.site()))
                                    < 0))
            .toList());
  }

  private Fix positionAt(PositionReport report, long timeNs) {
    return report.extrapolate(predicts ? timeNs : report.timeNs());
  }

  private boolean hasExpired(Entry entry) {
    return entry.report().timeNs() + lifeNs <= node.nowNs();
  }
}
