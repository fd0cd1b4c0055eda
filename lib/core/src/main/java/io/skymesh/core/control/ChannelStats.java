package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import io.skymesh.core.apps.AppFlow;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What the channel emulator, or one of its shards, has counted so far.
 *
 * @param dropped the packets that it has dropped, for each reason that has occurred
 * @param finished whether it has done all that was due before the end of the run
 */
public record ChannelStats(
    CounterValues counters,
    Map<DropReason, Long> dropped,
    Reachable reachable,
    boolean finished,
    CopyStats copies) {

  /** The statistics of an emulator that has counted nothing. */
  public static final ChannelStats ZERO =
      new ChannelStats(CounterValues.ZERO, Map.of(), new Reachable(new long[0], Map.of()), false);

  /** The statistics of an emulator whose packets have no copies. */
  public ChannelStats(
      CounterValues counters,
      Map<DropReason, Long> dropped,
      Reachable reachable,
      boolean finished) {
    this(counters, dropped, reachable, finished, CopyStats.NONE);
  }

  /** Combines the statistics of several shards. */
  public static ChannelStats of(List<ChannelStats> shards) {
    return shards.stream().reduce(ChannelStats::plus).orElseThrow();
  }

  /** What still counts after this shard has gone. The packets that it held are lost with it. */
  public ChannelStats retired() {
    return new ChannelStats(
        counters.withoutGauges(),
        dropped,
        reachable,
        true,
        CopyStats.ofChannel(List.of(), copies.lost()));
  }

  public Frames frames() {
    return Frames.of(counters);
  }

  public Access access() {
    return new Access(
        counters.get(Counter.COLLISIONS),
        counters.get(Counter.RETRIES),
        counters.get(Counter.MAC_FAILURES));
  }

  /** The packets that are in a transmit queue or on the air. */
  public long inFlight() {
    return counters.get(Counter.PACKETS_IN_FLIGHT);
  }

  private ChannelStats plus(ChannelStats other) {
    Map<DropReason, Long> allDropped = new HashMap<>(dropped);
    other.dropped.forEach((reason, count) -> allDropped.merge(reason, count, Long::sum));
    return new ChannelStats(
        counters.combine(other.counters),
        allDropped,
        reachable.plus(other.reachable),
        finished && other.finished,
        copies.plusShard(other.copies));
  }

  /** The packets that were sent while there was a path between their ends, by the flow's id. */
  public record Reachable(long[] flows, Map<Integer, Long> apps) {
    public long of(int flow) {
      return AppFlow.isId(flow)
          ? apps.getOrDefault(flow, 0L)
          : flow < flows.length ? flows[flow] : 0;
    }

    public long total() {
      return Arrays.stream(flows).sum() + apps.values().stream().mapToLong(Long::longValue).sum();
    }

    Reachable plus(Reachable other) {
      Map<Integer, Long> allApps = new HashMap<>(apps);
      other.apps.forEach((flow, count) -> allApps.merge(flow, count, Long::sum));
      return new Reachable(
          IntStream.range(0, Math.max(flows.length, other.flows.length))
              .mapToLong(i -> of(i) + other.of(i))
              .toArray(),
          allApps);
    }
  }

  /**
   * The report's section {@code mac}: what contention for the air has cost since time 0.
   *
   * @param collisions frames that overlapped another frame, once for each intended receiver at
   *     which they did
   * @param failures frames that were given up because no acknowledgement came
   */
  public record Access(long collisions, long retries, long failures) {}

  /**
   * The report's section {@code frames}: the transmissions since time 0.
   *
   * @param unsent frames that were dropped before they got on the air, and are in no other count
   */
  public record Frames(long data, long control, long dataBytes, long controlBytes, long unsent) {
    public static Frames of(CounterValues counters) {
      return new Frames(
          counters.get(Counter.DATA_FRAMES),
          counters.get(Counter.CONTROL_FRAMES),
          counters.get(Counter.DATA_BYTES),
          counters.get(Counter.CONTROL_BYTES),
          counters.get(Counter.UNSENT_FRAMES));
    }

    public Frames plus(Frames other) {
      return new Frames(
          data + other.data,
          control + other.control,
          dataBytes + other.dataBytes,
          controlBytes + other.controlBytes,
          unsent + other.unsent);
    }
  }
}
