package io.skymesh.channel.model.omni;

import io.skymesh.channel.model.fleet.SpatialIndex;
import io.skymesh.channel.model.medium.ChannelContext;
import io.skymesh.channel.model.medium.ErrorModel;
import io.skymesh.core.DropReason;
import io.skymesh.core.air.Frame;
import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.scenario.LinkBudget;
import io.skymesh.core.scenario.RadioSpec;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Who can hear whom on one omni radio, and how strongly. A path is as long as its sender's range,
 * so it can be one-way.
 */
final class OmniPaths {
  final int index;
  final RadioSpec radio;
  final ErrorModel errorModel;
  private final ChannelContext context;
  private final Reach[] reaches;
  private final double longestM;

  /** Two, since frames from either side of a window's end arrive mixed. */
  private final @Nullable SpatialIndex[] windows = new SpatialIndex[2];

  /**
   * One path at one instant.
   *
   * @param distanceM NaN if an end is absent
   * @param obstacle null if the path is clear
   */
  record Path(double distanceM, @Nullable DropReason obstacle) {
    /** Whether the signal is there, if only to be sensed. */
    boolean reaches() {
      return obstacle == null || obstacle == DropReason.JAMMED;
    }

    /** Whether the receiver is in reach, so that a capture of a broadcast lists it. */
    boolean inReach() {
      return obstacle != DropReason.NODE_DOWN
          && obstacle != DropReason.OUT_OF_RANGE
          && obstacle != DropReason.BELOW_HORIZON;
    }
  }

  OmniPaths(ChannelContext context, int index, RadioSpec radio) {
    this.context = context;
    this.index = index;
    this.radio = radio;
    errorModel = new ErrorModel(context, index, radio);
    reaches = new Reach[context.fleet.size()];
    Arrays.setAll(reaches, node -> context.fleet.node(node).reach(index, radio));
    longestM =
        IntStream.range(0, reaches.length)
            .filter(node -> context.fleet.has(node, index))
            .mapToDouble(node -> reaches[node].rangeM())
            .max()
            .orElse(radio.reach().rangeM());
  }

  /** Over the longest range that any node has. */
  long longestFlightNs() {
    return Reach.flightNs(longestM);
  }

  boolean isPresent(int node, long timeNs) {
    return fixAt(node, timeNs) != null;
  }

  Path between(int from, int to, long timeNs) {
    Fix a = fixAt(from, timeNs);
    Fix b = fixAt(to, timeNs);
    if (a == null || b == null) {
      return new Path(Double.NaN, DropReason.NODE_DOWN);
    }
    DropReason obstacle = reaches[from].obstacle(a, b);
    return new Path(
        a.distanceM(b),
        obstacle != null || context.faults.isEmpty()
            ? obstacle
            : context.faults.obstacle(index, from, to, timeNs));
  }

  /** NaN for a position report that has no use for it, as there are millions of those. */
  float signalDbm(int from, Frame.Kind kind, double distanceM) {
    LinkBudget budget = radio.omni().budget();
    if (budget == null && kind == Frame.Kind.POSITION) {
      return Float.NaN;
    }
    return (float)
        LinkBudget.signalDbm(
            budget == null ? LinkBudget.NOMINAL_THRESHOLD_DBM : budget.thresholdDbm(),
            reaches[from].rangeM(),
            distanceM);
  }

  /** Visits every node that could hear one or be heard by it, and perhaps some others. */
  void forEachCandidate(int node, long timeNs, IntConsumer visitor) {
    long window = Math.floorDiv(timeNs, SpatialIndex.WINDOW_NS);
    int slot = (int) (window & 1);
    SpatialIndex near = windows[slot];
    if (near == null || near.window != window || near.reroutes != context.fleet.reroutes()) {
      near = new SpatialIndex(context.fleet, index, longestM, window);
      windows[slot] = near;
    }
    near.forEachNear(node, visitor);
  }

  private @Nullable Fix fixAt(int node, long timeNs) {
    return context.fleet.has(node, index) ? context.fleet.fixAt(node, timeNs) : null;
  }
}
