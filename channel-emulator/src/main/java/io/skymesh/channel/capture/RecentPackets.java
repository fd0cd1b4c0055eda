package io.skymesh.channel.capture;

import io.skymesh.core.air.Frame;
import io.skymesh.core.air.PacketId;
import java.util.LinkedHashSet;
import java.util.SequencedSet;

/** Remembers a limited number of packets, whatever routing header their frames have. */
final class RecentPackets {
  private static final int MAX_PACKETS = 1 << 18;

  private final SequencedSet<PacketId> packets = new LinkedHashSet<>();

  /** Returns whether the frame's packet is new. */
  boolean add(Frame frame) {
    boolean isNew = !contains(frame);
    packets.addLast(PacketId.of(frame.trace()));
    if (packets.size() > MAX_PACKETS) {
      packets.removeFirst();
    }
    return isNew;
  }

  boolean contains(Frame frame) {
    return packets.contains(PacketId.of(frame.trace()));
  }
}
