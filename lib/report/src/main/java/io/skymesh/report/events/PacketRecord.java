package io.skymesh.report.events;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.PacketId;
import org.jspecify.annotations.Nullable;

/** What is known of one packet, from which its row is written. */
final class PacketRecord {
  final long number;
  final PacketId id;
  int bytes;

  /** The address of the node that had the packet last, or -1 if that is its source. */
  int node = -1;

  int hops;

  /** When the packet ended, or else when it was last seen. */
  long endNs;

  boolean delivered;
  @Nullable DropReason drop;
  boolean hadPath;
  boolean held;

  PacketRecord(long number, PacketId id) {
    this.number = number;
    this.id = id;
    endNs = id.sentNs();
  }

  boolean hasEnded() {
    return delivered || drop != null;
  }
}
