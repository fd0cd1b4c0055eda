package io.skymesh.channel;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.net.metrics.MicrometerPage;
import io.skymesh.net.metrics.SnapshotMeters;

/** The channel emulator's metrics. */
final class ChannelMeters {
  private ChannelMeters() {}

  static SnapshotMeters<ChannelStats> register(MicrometerPage page, ChannelStats first) {
    String frames = "Frames transmitted";
    String bytes = "Bytes of the frames transmitted";
    return new SnapshotMeters<>(page::add, "skymesh.channel.", first)
        .counter("frames", frames, t -> t.frames().data(), "kind", "data")
        .counter("frames", frames, t -> t.frames().control(), "kind", "control")
        .counter(
            "frames.unsent", "Frames dropped before they got on the air", t -> t.frames().unsent())
        .counter("frame.bytes", bytes, t -> t.frames().dataBytes(), "kind", "data")
        .counter("frame.bytes", bytes, t -> t.frames().controlBytes(), "kind", "control")
        .counter(
            "late.commands",
            "Pointing commands that came after their time",
            ChannelStats::lateCommands)
        .counter(
            "collisions",
            "Frames that overlapped another at a node that they were for",
            t -> t.access().collisions())
        .counter(
            "retries",
            "Frames sent again for want of an acknowledgement",
            t -> t.access().retries())
        .counter("repointings", "Turns of a terminal to a new target", ChannelStats::repointings)
        .gauge("packets.in.flight", "Packets queued or on the air", ChannelStats::inFlight)
        .gauge("nodes.present", "Nodes that are in the scenario now", ChannelStats::nodesPresent)
        .gauge("links", "Directional links that are locked", ChannelStats::links)
        .socket(ChannelStats::socket)
        .drops(
            ChannelStats::dropped,
            DropReason.OUT_OF_RANGE,
            DropReason.BELOW_HORIZON,
            DropReason.BIT_ERROR,
            DropReason.QUEUE_FULL,
            DropReason.NODE_DOWN,
            DropReason.COLLISION,
            DropReason.LINK_CUT,
            DropReason.JAMMED,
            DropReason.OUTAGE,
            DropReason.TOO_LONG);
  }
}
