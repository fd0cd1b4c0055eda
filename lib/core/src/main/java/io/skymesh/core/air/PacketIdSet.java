package io.skymesh.core.air;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A set of packets that takes about 8 bytes for each, because a node may have to remember every
 * packet of a run. It is fast when the packets of a flow are added nearly in order of time.
 */
public final class PacketIdSet {
  private final Map<Integer, SortedTimes> byFlow = new HashMap<>();

  private static final class SortedTimes {
    long[] timesNs = new long[8];
    int size;
  }

  /** Adds a packet, and returns whether it is new. */
  public boolean add(PacketId packet) {
    SortedTimes flow = byFlow.computeIfAbsent(packet.flow(), _ -> new SortedTimes());
    int index = -1 - Arrays.binarySearch(flow.timesNs, 0, flow.size, packet.sentNs());
    if (index < 0) {
      return false;
    }
    if (flow.size == flow.timesNs.length) {
      flow.timesNs = Arrays.copyOf(flow.timesNs, flow.size + flow.size / 2);
    }
    System.arraycopy(flow.timesNs, index, flow.timesNs, index + 1, flow.size - index);
    flow.timesNs[index] = packet.sentNs();
    flow.size++;
    return true;
  }

  /** For each flow, the times of its latest packets in ascending order. */
  public Map<Integer, long[]> latest(int maxPerFlow) {
    Map<Integer, long[]> latest = new HashMap<>();
    byFlow.forEach(
        (id, flow) ->
            latest.put(
                id,
                Arrays.copyOfRange(flow.timesNs, Math.max(flow.size - maxPerFlow, 0), flow.size)));
    return latest;
  }
}
