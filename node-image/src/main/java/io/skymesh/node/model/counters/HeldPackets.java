package io.skymesh.node.model.counters;

import io.skymesh.core.air.PacketId;
import io.skymesh.core.air.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The packets that a router has been handed and has not yet transmitted, delivered or dropped. A
 * router only says how many it holds, so this is how the node knows which they are.
 */
public final class HeldPackets {
  private final Map<PacketId, Trace> earlier = new LinkedHashMap<>();

  /** Most packets leave in the call that brought them, and so never get into the map. */
  private @Nullable Trace latest;

  public void add(Trace packet) {
    if (latest != null) {
      earlier.put(PacketId.of(latest), latest);
    }
    latest = packet;
  }

  public void remove(Trace packet) {
    if (latest != null && latest.sentNs() == packet.sentNs() && latest.flow() == packet.flow()) {
      latest = null;
    } else if (!earlier.isEmpty()) {
      earlier.remove(PacketId.of(packet));
    }
  }

  public List<Trace> all() {
    return Stream.concat(earlier.values().stream(), Stream.ofNullable(latest)).toList();
  }

  public void clear() {
    earlier.clear();
    latest = null;
  }
}
