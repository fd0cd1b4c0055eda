package io.skymesh.node;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.skymesh.core.DropReason;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.SnapshotMeters;

/** A node's metrics, labelled with its id. */
final class NodeMeters {
  private NodeMeters() {}

  static SnapshotMeters<NodeTally> register(MeterRegistry registry, String id, NodeTally first) {
    return new SnapshotMeters<>(registry, "skymesh.node.", Tags.of("node", id), first)
        .counter("packets.sent", "Packets that this node's flows have sent", NodeTally::sent)
        .counter("packets.delivered", "Packets delivered to this node", NodeTally::delivered)
        .counter("frames.received", "Frames heard", t -> t.lateness().frames())
        .counter(
            "frames.late",
            "Frames that came over 10 ms after their modelled time",
            t -> t.lateness().lateFrames())
        .counter(
            "lateness.seconds",
            "Time by which the frames heard were late",
            t -> Nanos.toSeconds(t.lateness().totalNs()))
        .gauge("links", "Directional terminals that are locked", NodeTally::links)
        .socket(NodeTally::socket)
        .drops(
            NodeTally::dropped,
            DropReason.NODE_DOWN,
            DropReason.NO_LINK,
            DropReason.NO_LOCATION,
            DropReason.NO_ROUTE,
            DropReason.HOP_LIMIT,
            DropReason.MALFORMED);
  }
}
