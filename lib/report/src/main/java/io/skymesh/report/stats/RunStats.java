package io.skymesh.report.stats;

import io.skymesh.core.DropReason;
import io.skymesh.core.air.PacketId;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.CounterSnapshot;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The statistics of all roles, and their totals.
 *
 * @param channel the statistics of all shards together
 * @param nodes the statistics of each daemon, including those that were ended on purpose
 * @param restarted the ids of the nodes whose daemons have restarted and lost their counts
 */
public record RunStats(
    ChannelStats channel,
    List<NodeStats> nodes,
    List<String> restarted,
    int shardRestarts,
    List<SilentInterval> silences) {

  public RunStats(ChannelStats channel, List<NodeStats> nodes, List<String> restarted) {
    this(channel, nodes, restarted, 0, List.of());
  }

  /** Whether no role has lost counts by restarting. */
  public boolean isComplete() {
    return restarted.isEmpty() && shardRestarts == 0;
  }

  /** The value of a counter for the whole run. */
  public long get(Counter counter) {
    return (long) asDouble(counter);
  }

  public double asDouble(Counter counter) {
    if (counter == Counter.PACKETS_IN_FLIGHT && hasCopies()) {
      return (double) floods().inFlight();
    }
    double total = channel.counters().asDouble(counter);
    for (NodeStats node : nodes) {
      total = counter.combination().apply(total, node.counters().asDouble(counter));
    }
    return total;
  }

  /** The values of all counters for the whole run. */
  public CounterValues counters() {
    return new CounterValues(
        Stream.of(Counter.values()).collect(Collectors.toMap(counter -> counter, this::asDouble)));
  }

  public long sent() {
    return get(Counter.PACKETS_SENT);
  }

  public long delivered() {
    return get(Counter.PACKETS_DELIVERED);
  }

  /** The host's share of the mean delay. */
  public double meanAddedDelayMs() {
    return meanAddedDelayMs(asDouble(Counter.PACKET_ADDED_DELAY), delivered());
  }

  /** The host's share of the mean delay of some packets, or 0 if there are none. */
  public static double meanAddedDelayMs(double addedNs, long delivered) {
    return delivered == 0 ? 0 : Math.round(addedNs / delivered) / 1e6;
  }

  /** The mean delay without the host's share; 0 until a packet has been delivered. */
  public double meanModelledDelayNs() {
    long delivered = delivered();
    return delivered == 0
        ? 0
        : (asDouble(Counter.PACKET_DELAY) - asDouble(Counter.PACKET_ADDED_DELAY)) / delivered;
  }

  /**
   * The packets sent during a run that is still going. The roles report at different moments, so a
   * destination can report packets that their source has not yet reported as sent.
   */
  public long sentSoFar() {
    return Math.max(sent(), delivered() + totalDropped());
  }

  public long totalDropped() {
    return dropped().values().stream().mapToLong(Long::longValue).sum();
  }

  /** The packets that the model dropped, with a count for every reason. */
  public Map<DropReason, Long> dropped() {
    Map<DropReason, Long> dropped = new EnumMap<>(DropReason.class);
    for (DropReason reason : DropReason.values()) {
      dropped.put(
          reason,
          channel.dropped().getOrDefault(reason, 0L)
              + nodes.stream().mapToLong(node -> node.dropped().getOrDefault(reason, 0L)).sum());
    }
    dropped.merge(DropReason.NO_ROUTE, diedOutPackets(), Long::sum);
    return dropped;
  }

  /**
   * The flooded packets of which the model lost every copy. No role counts them as its own drop.
   */
  public long diedOutPackets() {
    return hasCopies() ? diedOut() - hostDroppedPackets() : 0;
  }

  /** The flooded packets that have not ended, and of which a copy is left. */
  public Set<PacketId> floodsInFlight() {
    return hasCopies() ? floods().stillGoing() : Set.of();
  }

  /**
   * The packets that the host lost between roles, once the run has ended. After a restart the
   * result is 0, because nobody knows what the lost process had sent and received.
   */
  public long hostDroppedPackets() {
    // Each copy that the host lost may have ended a flood, which must not be blamed on the model.
    return hasCopies() ? Math.clamp(lostDataMessages(), 0, diedOut()) : lostDataMessages();
  }

  /** The snapshots of all roles with one index, together. Past the last index is the present. */
  public CounterSnapshot snapshot(int index) {
    return CounterSnapshot.of(
        Stream.concat(
                Stream.of(channel.snapshots()), details().stream().map(NodeStats.Detail::snapshots))
            .map(ofRole -> CounterSnapshot.pick(ofRole, index))
            .toList());
  }

  /** The details of the nodes that have reported them. */
  public List<NodeStats.Detail> details() {
    return nodes.stream().flatMap(node -> Stream.ofNullable(node.detail())).toList();
  }

  /** Whether every role has done all that was due before the end of the run. */
  public boolean finished() {
    return channel.finished() && nodes.stream().allMatch(NodeStats::finished);
  }

  private long lostDataMessages() {
    return isComplete() ? get(Counter.DATA_MESSAGES_SENT) - get(Counter.DATA_MESSAGES_RECEIVED) : 0;
  }

  private boolean hasCopies() {
    return nodes.stream().anyMatch(node -> node.copies() != null);
  }

  private FloodTotals floods() {
    return new FloodTotals(
        Stream.concat(
                Stream.of(channel.copies()),
                nodes.stream().flatMap(node -> Stream.ofNullable(node.copies())))
            .toList());
  }

  /**
   * Until the run has finished, a flood that has died out cannot be told from one between roles.
   * After a restart, it cannot be told from one that the lost process held or delivered.
   */
  private long diedOut() {
    return finished() && isComplete() ? floods().diedOut(sent()) : 0;
  }
}
