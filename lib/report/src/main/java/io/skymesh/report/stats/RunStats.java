package io.skymesh.report.stats;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.control.SocketStats;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The tallies of all roles, and their sums.
 *
 * @param restarted the ids of the nodes whose daemons have restarted, and so count from 0 again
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

  /** Whether no role has lost counts. */
  public boolean isWhole() {
    return restarted.isEmpty() && shardRestarts == 0;
  }

  public long sent() {
    return sum(NodeStats::sent);
  }

  public long delivered() {
    return sum(NodeStats::delivered);
  }

  public long inFlight() {
    return channel.inFlight() + sum(NodeStats::buffered);
  }

  public long lateFrames() {
    return sum(node -> node.lateness().lateFrames());
  }

  /** The host's share of the mean delay. */
  public double meanAddedDelayMs() {
    double totalNs = nodes.stream().mapToDouble(node -> node.lateness().addedDelayNs()).sum();
    return delivered() == 0 ? 0 : Math.round(totalNs / delivered()) / 1e6;
  }

  /** The mean delay without the host's share; 0 until a packet has been delivered. */
  public double meanModelledDelayNs() {
    double totalNs =
        nodes.stream()
            .mapToDouble(node -> node.totalDelayNs() - node.lateness().addedDelayNs())
            .sum();
    return delivered() == 0 ? 0 : totalNs / delivered();
  }

  /** During a run, roles report at different moments, so a source can trail its destination. */
  public long sentSoFar() {
    return Math.max(sent(), delivered() + droppedInAll());
  }

  public long droppedInAll() {
    return dropped().values().stream().mapToLong(Long::longValue).sum();
  }

  /** What the model dropped, with a count for every reason. */
  public Map<DropReason, Long> dropped() {
    Map<DropReason, Long> dropped = new EnumMap<>(DropReason.class);
    for (DropReason reason : DropReason.values()) {
      dropped.put(
          reason,
          channel.dropped().getOrDefault(reason, 0L)
              + sum(node -> node.dropped().getOrDefault(reason, 0L)));
    }
    return dropped;
  }

  public SocketStats sockets() {
    return nodes.stream().map(NodeStats::socket).reduce(channel.socket(), SocketStats::plus);
  }

  /** Of the daemons that have halted. */
  public List<NodeStats.Detail> details() {
    return nodes.stream().flatMap(node -> Stream.ofNullable(node.detail())).toList();
  }

  /** Whether every role has done all that was due before the end of the run. */
  public boolean finished() {
    return channel.finished() && nodes.stream().allMatch(NodeStats::finished);
  }

  private long sum(ToLongFunction<NodeStats> count) {
    return nodes.stream().mapToLong(count).sum();
  }
}
