package io.skymesh.protocols.aero;

import io.skymesh.core.Seeds;
import io.skymesh.core.time.Nanos;
import io.skymesh.protocols.routing.Packet;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.table.ExpiringSet;
import io.skymesh.protocols.table.Timers;
import io.skymesh.protocols.wire.Crc;
import java.util.LinkedHashSet;
import java.util.SequencedSet;

/**
 * Floods broadcast and multicast packets. Every node forwards each packet once, and members of the
 * group deliver it.
 */
final class GroupFlooding {
  /**
   * This is fewer packets than a source sends before its sequence numbers wrap. A time limit would
   * not work, because a copy can wait in a queue for a long time.
   */
  private static final int MAX_REMEMBERED = 16_384;

  private static final long JITTER_NS = 10 * Nanos.MILLISECOND;

  private final RouterContext node;
  private final Advertiser advertiser;
  private final SequencedSet<Long> seen = new LinkedHashSet<>();
  private int number;

  GroupFlooding(RouterContext node, Advertiser advertiser) {
    this.node = node;
    this.advertiser = advertiser;

    number = node.random().nextInt();
  }

  void send(int group, Packet payload) {
    byte[] packet = payload.bytes();
    int tos = packet[1] & 0xff;
    node.count("group_sent");
    forward(
        new NpHeader(
            NpHeader.priorityOf(tos >> 2),
            NpHeader.IP,
            tos,
            node.address(),
            NpHeader.GROUPS + group,
            NpHeader.deviceOf(node.address()),
            ++number & 0xffff,
            node.hopLimit(),
            Crc.of(packet, packet.length),
            false,
            false,
            null),
        payload);
  }

  void onPacket(NpHeader header, Packet packet) {
    long key =
        Seeds.mix(
            ExpiringSet.key(header.source(), header.destinationDevice()), header.payloadCrc());
    if (header.destination() < NpHeader.GROUPS
        || header.source() == node.address()
        || !seen.add(key)) {
      return;
    }
    if (seen.size() > MAX_REMEMBERED) {
      seen.removeFirst();
    }
    if (node.isGroupMember(header.destination() - NpHeader.GROUPS)) {
      node.count("group_delivered");
      node.deliverToGroup(packet);
    }
    if (header.hopsLeft() > 0) {
      node.schedule(Timers.jitterNs(node, JITTER_NS), () -> forward(header, packet));
    }
  }

  private void forward(NpHeader header, Packet packet) {
    advertiser.queueForGroup(header.onward(1, false, null), packet);
  }
}
