package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import io.skymesh.core.apps.AppFlow;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What the channel emulator has counted so far.
 *
 * @param inFlight packets in a transmit queue or on the air
 * @param repointings how often a terminal has been turned to a new target since the first epoch
 * @param lateCommands pointing commands that came after their effective time
 * @param finished whether it has done all that was due before the end of the run
 */
public record ChannelStats(
    Frames frames,
    Access access,
    Map<DropReason, Long> dropped,
    long inFlight,
    Reachable reachable,
    int nodesPresent,
    int links,
    long repointings,
    long lateCommands,
    SocketStats socket,
    boolean finished) {
  /** The sum of the shards' tallies. Each shard has all nodes and links. */
  public static ChannelStats of(List<ChannelStats> shards) {
    return shards.stream().reduce(ChannelStats::plus).orElseThrow();
  }

  /** The last tally of a shard that has gone, and so holds nothing. */
  public ChannelStats retired() {
    return new ChannelStats(
        frames,
        access,
        dropped,
        0,
        reachable,
        nodesPresent,
        links,
        repointings,
        lateCommands,
        socket,
        true);
  }

  private ChannelStats plus(ChannelStats o) {
    Map<DropReason, Long> allDropped = new HashMap<>(dropped);
    o.dropped.forEach((reason, count) -> allDropped.merge(reason, count, Long::sum));
    return new ChannelStats(
        frames.plus(o.frames),
        access.plus(o.access),
        allDropped,
        inFlight + o.inFlight,
        reachable.plus(o.reachable),
        nodesPresent,
        links,
        repointings,
        lateCommands + o.lateCommands,
        socket.plus(o.socket),
        finished && o.finished);
  }

  /** Packets sent while there was a path between their ends, by the id of their flow. */
  public record Reachable(long[] flows, Map<Integer, Long> apps) {
    public long of(int flow) {
      return AppFlow.isId(flow)
          ? apps.getOrDefault(flow, 0L)
          : flow < flows.length ? flows[flow] : 0;
    }

    Reachable plus(Reachable o) {
      Map<Integer, Long> allApps = new HashMap<>(apps);
      o.apps.forEach((flow, count) -> allApps.merge(flow, count, Long::sum));
      return new Reachable(
          IntStream.range(0, Math.max(flows.length, o.flows.length))
              .mapToLong(i -> of(i) + o.of(i))
              .toArray(),
          allApps);
    }
  }

  /**
   * What contention for the air has cost since time 0.
   *
   * @param collisions frames that overlapped another at a node that they were for, once for each
   *     such node
   * @param failures frames that were given up for want of an acknowledgement
   */
  public record Access(long collisions, long retries, long failures) {
    Access plus(Access o) {
      return new Access(collisions + o.collisions, retries + o.retries, failures + o.failures);
    }
  }

  /**
   * Transmissions since time 0.
   *
   * @param unsent frames that were dropped before they got on the air, which the others leave out
   */
  public record Frames(long data, long control, long dataBytes, long controlBytes, long unsent) {
    public Frames plus(Frames o) {
      return new Frames(
          data + o.data,
          control + o.control,
          dataBytes + o.dataBytes,
          controlBytes + o.controlBytes,
          unsent + o.unsent);
    }
  }
}
