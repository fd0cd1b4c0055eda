package io.skymesh.core.control;

import io.skymesh.core.DropReason;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What the channel emulator, or one of its shards, has counted so far.
 *
 * @param dropped the packets that it has dropped, for each reason that has occurred
 * @param snapshots those that it has taken, and then one of the present
 * @param finished whether it has done all that was due before the end of the run
 */
public record ChannelStats(
    CounterValues counters,
    Map<DropReason, Long> dropped,
    List<CounterSnapshot> snapshots,
    boolean finished,
    CopyStats copies) {

  /** The statistics of an emulator that has counted nothing. */
  public static final ChannelStats ZERO = new ChannelStats(CounterValues.ZERO, Map.of(), false);

  /** The statistics of an emulator whose packets have no copies. */
  public ChannelStats(CounterValues counters, Map<DropReason, Long> dropped, boolean finished) {
    this(counters, dropped, List.of(), finished, CopyStats.NONE);
  }

  /** Combines the statistics of several shards. */
  public static ChannelStats of(List<ChannelStats> shards) {
    return shards.stream().reduce(ChannelStats::plus).orElseThrow();
  }

  /** What still counts after this shard has gone. The packets that it held are lost with it. */
  public ChannelStats retired() {
    return new ChannelStats(counters.withoutGauges(), dropped, snapshots, true, CopyStats.NONE);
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
        IntStream.range(0, Math.max(snapshots.size(), other.snapshots.size()))
            .mapToObj(
                i ->
                    CounterSnapshot.of(
                        List.of(
                            CounterSnapshot.pick(snapshots, i),
                            CounterSnapshot.pick(other.snapshots, i))))
            .toList(),
        finished && other.finished,
        copies.plusShard(other.copies));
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
