package io.skymesh.node;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.metrics.Counter;
import io.skymesh.net.metrics.Meter;
import io.skymesh.net.metrics.SnapshotMeters;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** A node's metrics, labelled with its id. */
public final class NodeMeters {
  /** The reasons for which a node itself, or one of the built-in routers, drops packets. */
  private static final List<DropReason> OWN_REASONS =
      List.of(
          DropReason.BIT_ERROR,
          DropReason.QUEUE_FULL,
          DropReason.NODE_DOWN,
          DropReason.NO_LINK,
          DropReason.NO_LOCATION,
          DropReason.NO_ROUTE,
          DropReason.HOP_LIMIT,
          DropReason.MALFORMED,
          DropReason.BUFFER_FULL);

  private NodeMeters() {}

  public static SnapshotMeters<NodeStats> register(
      Consumer<Meter> page, String nodeId, RunConfig config, NodeStats first) {
    List<DropReason> expected = new ArrayList<>(OWN_REASONS);
    expected.addAll(List.of(returnCauses(config)));
    return new SnapshotMeters<>(page, "skymesh.node.", first, "node", nodeId)
        .declared(Counter.ServedBy.NODES, NodeStats::counters)
        .gauge(
            "latitude.degrees", "NaN while the node is absent", t -> position(t, GeoPoint::latDeg))
        .gauge(
            "longitude.degrees", "NaN while the node is absent", t -> position(t, GeoPoint::lonDeg))
        .gauge("altitude.meters", "NaN while the node is absent", t -> position(t, GeoPoint::altM))
        .drops(NodeStats::dropped, expected);
  }

  /**
   * A radio that acknowledges hands frames back, so their nodes count what the channel otherwise
   * does.
   */
  private static DropReason[] returnCauses(RunConfig config) {
    return config.radios().stream().allMatch(radio -> !radio.omni().acknowledges())
        ? new DropReason[0]
        : new DropReason[] {
          DropReason.OUT_OF_RANGE,
          DropReason.BELOW_HORIZON,
          DropReason.BIT_ERROR,
          DropReason.COLLISION,
          DropReason.LINK_CUT,
          DropReason.JAMMED,
          DropReason.OUTAGE
        };
  }

  private static double position(NodeStats stats, ToDoubleFunction<GeoPoint> part) {
    GeoPoint point = stats.position();
    return point == null ? Double.NaN : part.applyAsDouble(point);
  }
}
