package io.skymesh.node;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.geo.GeoPoint;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.metrics.PlainPage;
import io.skymesh.net.metrics.SnapshotMeters;
import java.util.function.ToDoubleFunction;

/** A node's metrics, labelled with its id. */
final class NodeMeters {
  private NodeMeters() {}

  static SnapshotMeters<NodeStats> register(
      PlainPage page, ControlMessage.NodeSetup setup, NodeStats first) {
    return new SnapshotMeters<>(page::add, "skymesh.node.", first, "node", setup.node().id())
        .counter("packets.sent", "Packets that this node has sent as their source", NodeStats::sent)
        .counter("packets.delivered", "Packets delivered to this node", NodeStats::delivered)
        .counter("frames.received", "Frames heard", t -> t.lateness().frames())
        .counter(
            "frames.late",
            "Frames that came over 10 ms after their modelled time",
            t -> t.lateness().lateFrames())
        .counter(
            "lateness.seconds",
            "Time by which the frames heard were late",
            t -> Nanos.toSeconds(t.lateness().totalNs()))
        .counter("packet.hops", "Hops that the packets delivered here took", NodeStats::totalHops)
        .counter(
            "packet.delay.seconds",
            "Delay of the packets delivered here",
            t -> t.totalDelayNs() / Nanos.SECOND)
        .counter(
            "packet.added.delay.seconds",
            "The host's share of that delay",
            t -> t.lateness().addedDelayNs() / Nanos.SECOND)
        .gauge(
            "latitude.degrees", "NaN while the node is absent", t -> position(t, GeoPoint::latDeg))
        .gauge(
            "longitude.degrees", "NaN while the node is absent", t -> position(t, GeoPoint::lonDeg))
        .gauge("altitude.meters", "NaN while the node is absent", t -> position(t, GeoPoint::altM))
        .gauge("links", "Directional terminals that are locked", NodeStats::links)
        .socket(NodeStats::socket)
        .drops(
            NodeStats::dropped,
            DropReason.NODE_DOWN,
            DropReason.NO_LINK,
            DropReason.NO_LOCATION,
            DropReason.NO_ROUTE,
            DropReason.HOP_LIMIT,
            DropReason.MALFORMED,
            DropReason.BUFFER_FULL)
        .drops(NodeStats::dropped, returnCauses(setup.config()));
  }

  /** A csma radio hands frames back, so their nodes count what the channel otherwise does. */
  private static DropReason[] returnCauses(RunConfig config) {
    return config.radios().stream().allMatch(radio -> radio.omni().csma() == null)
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
