package io.skymesh.report.packets;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.Trace;
import io.skymesh.core.events.HopEvent;
import io.skymesh.core.events.PathSampler;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts together the paths of the packets that a {@link PathSampler} chooses. */
public final class SampledPaths {
  /** Once the paths hold this many nodes, no further packet is taken. */
  private static final int MAX_NODES = 1 << 20;

  private static final int UNKNOWN = -1;

  private final PathSampler sampler;
  private final int maxPackets;

  /** By flow and then by slot. */
  private final NavigableMap<Long, Packet> packets = new TreeMap<>();

  private int keptNodes;

  /**
   * The way of one packet.
   *
   * @param nodes the source, and then each node that the packet reached
   * @param outcome {@code delivered}, a drop reason, or {@code in_flight} if no role saw it end
   * @param towards the addressee of the frame in which the packet was lost, or null
   */
  public record Path(long sentNs, List<Integer> nodes, String outcome, @Nullable Integer towards) {}

  private static final class Packet {
    final long sentNs;

    /** The node that the packet was at, or was sent to, after each number of hops. */
    int[] nodes = {};

    int hopsTaken;
    int hopsTried;
    String outcome = "in_flight";

    Packet(long sentNs) {
      this.sentNs = sentNs;
    }
  }

  SampledPaths(PathSampler sampler, int maxPackets) {
    this.maxPackets = maxPackets;
    this.sampler = sampler;
  }

  void onSent(Trace sent) {
    sample(sent.flow(), sent.sentNs());
  }

  void onHop(HopEvent hop) {
    Packet packet = sample(hop.packet().flow(), hop.packet().sentNs());
    if (packet == null || hop.to() == HopEvent.NOBODY) {
      return;
    }
    // A router may try a second neighbour after a loss, and the hop that arrived is the one to
    // keep.
    if (hop.loss() == null || hop.hop() > packet.hopsTaken) {
      put(packet, hop.hop() - 1, hop.from());
      put(packet, hop.hop(), hop.to());
    }
    packet.hopsTaken = Math.max(packet.hopsTaken, hop.loss() == null ? hop.hop() : hop.hop() - 1);
    packet.hopsTried = Math.max(packet.hopsTried, hop.hop());
  }

  void onEnded(Trace ended, @Nullable DropReason reason) {
    Packet packet = sample(ended.flow(), ended.sentNs());
    if (packet != null) {
      packet.outcome = reason == null ? "delivered" : reason.label();
    }
  }

  /** The paths of a flow in the order of time. A path of which a hop is missing is left out. */
  public List<Path> of(int flow, int source) {
    return packets.subMap(key(flow, 0), key(flow, Integer.MAX_VALUE)).values().stream()
        .filter(
            packet ->
                IntStream.range(0, packet.hopsTried).allMatch(hop -> packet.nodes[hop] != UNKNOWN))
        .map(
            packet ->
                new Path(
                    packet.sentNs,
                    packet.hopsTried == 0
                        ? List.of(source)
                        : IntStream.of(packet.nodes).limit(packet.hopsTaken + 1L).boxed().toList(),
                    packet.outcome,
                    packet.hopsTried > packet.hopsTaken ? packet.nodes[packet.hopsTried] : null))
        .toList();
  }

  private @Nullable Packet sample(int flow, long sentNs) {
    if (!sampler.offer(flow, sentNs)) {
      return null;
    }
    long key = key(flow, sampler.slot(flow, sentNs));
    Packet packet = packets.get(key);
    if (packet == null
        ? keptNodes < MAX_NODES && packets.size() < maxPackets
        : packet.sentNs != sentNs) {
      packet = new Packet(sentNs);
      packets.put(key, packet);
    }
    return packet;
  }

  private void put(Packet packet, int hop, int node) {
    int length = packet.nodes.length;
    if (hop >= length) {
      packet.nodes = Arrays.copyOf(packet.nodes, hop + hop / 2 + 2);
      Arrays.fill(packet.nodes, length, packet.nodes.length, UNKNOWN);
      keptNodes += packet.nodes.length - length;
    }
    packet.nodes[hop] = node;
  }

  private static long key(int flow, int slot) {
    return (long) flow << 32 | slot;
  }
}
