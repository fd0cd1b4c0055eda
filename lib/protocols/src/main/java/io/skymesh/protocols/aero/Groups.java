package io.skymesh.protocols.aero;

import io.skymesh.core.Seeds;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.ExpiringSet;
import io.skymesh.protocols.table.Timers;
import io.skymesh.protocols.wire.Crc;
import java.util.LinkedHashSet;
import java.util.SequencedSet;

/** Floods broadcast and multicast packets. Every node passes each on once, and members keep it. */
final class Groups {
  /**
   * Fewer than a source sends before its numbers wrap. Time would not do, as a copy can queue for
   * long.
   */
  private static final int MAX_REMEMBERED = 16_384;

  private static final long JITTER_NS = 10 * Nanos.MILLISECOND;

  private final RouterContext node;
  private final Voice voice;
  private final SequencedSet<Long> seen = new LinkedHashSet<>();
  private int number;

  Groups(RouterContext node, Voice voice) {
    this.node = node;
    this.voice = voice;

    number = node.random().nextInt();
  }

  void send(int group, byte[] packet) {
    int tos = packet[1] & 0xff;
    node.count("group_sent");
    pass(
        new Envelope(
            Envelope.priorityOf(tos >> 2),
            Envelope.IP,
            tos,
            node.address(),
            Envelope.GROUPS + group,
            Envelope.deviceOf(node.address()),
            ++number & 0xffff,
            node.hopLimit(),
            Crc.of(packet, packet.length),
            false,
            false,
            null),
        packet);
  }

  void onPacket(Envelope envelope, byte[] packet) {
    long key =
        Seeds.mix(
            ExpiringSet.key(envelope.source(), envelope.destinationDevice()),
            envelope.payloadCrc());
    if (envelope.destination() < Envelope.GROUPS
        || envelope.source() == node.address()
        || !seen.add(key)) {
      return;
    }
    if (seen.size() > MAX_REMEMBERED) {
      seen.removeFirst();
    }
    if (node.isGroupMember(envelope.destination() - Envelope.GROUPS)) {
      node.count("group_delivered");
      node.deliverToGroup(packet);
    }
    if (envelope.hopsLeft() > 0) {
      node.schedule(Timers.jitterNs(node, JITTER_NS), () -> pass(envelope, packet));
    }
  }

  private void pass(Envelope envelope, byte[] packet) {
    voice.queue(envelope.onward(1, false, null), RouterContext.BROADCAST, packet, "group_frames");
  }
}
