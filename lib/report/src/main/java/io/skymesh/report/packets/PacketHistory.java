package io.skymesh.report.packets;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.Timeline;
import io.skymesh.core.metrics.PackedCounts;
import io.skymesh.core.time.Nanos;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * When, where and why the packets of one flow or of all flows ended. A packet counts in the
 * interval in which it was sent.
 */
public final class PacketHistory {
  /** Stands for the node of a drop once the history has no room to tell further nodes apart. */
  public static final int OTHER_NODES = -1;

  private static final DropReason[] REASONS = DropReason.values();

  private final Timeline timeline;
  private final int maxEntries;
  private final IntervalCounts sent = new IntervalCounts();
  private final IntervalCounts delivered = new IntervalCounts();
  private final PackedCounts earlierDrops = new PackedCounts();

  /** The drops that have come since the first one of the latest interval. */
  private Map<Long, long[]> drops = new HashMap<>();

  private int latestInterval;

  /** The packets of one interval that were dropped at one node for one reason. */
  public record Drops(int interval, DropReason reason, int node, long count) {}

  PacketHistory(Timeline timeline, int maxEntries) {
    this.timeline = timeline;
    this.maxEntries = maxEntries;
  }

  void onSent(long sentNs) {
    sent.add(timeline.interval(sentNs), 1);
  }

  void onEnded(long sentNs, int node, @Nullable DropReason reason) {
    int interval = timeline.interval(sentNs);
    if (reason == null) {
      delivered.add(interval, 1);
      return;
    }
    if (interval > latestInterval) {
      latestInterval = interval;
      new TreeMap<>(drops).forEach((key, count) -> earlierDrops.add(key, count[0]));
      drops = new HashMap<>();
    }
    long key = key(interval, reason, node);
    if (earlierDrops.size() + drops.size() >= maxEntries && !drops.containsKey(key)) {
      key = key(interval, reason, OTHER_NODES);
    }
    drops.computeIfAbsent(key, _ -> new long[1])[0]++;
  }

  private static long key(int interval, DropReason reason, int node) {
    return (long) interval << 40 | (long) reason.ordinal() << 32 | Integer.toUnsignedLong(node);
  }

  /** The history of a run that has got as far as a time, in intervals of one length. */
  public PacketHistory upTo(double untilS) {
    if (timeline.perDoubling() == 0) {
      return this;
    }
    Timeline even = timeline.upTo(Math.max(Nanos.ofSeconds(untilS), 1));
    PacketHistory joined = new PacketHistory(even, maxEntries);
    long[] allSent = sent.toArray(timeline.intervals());
    long[] allDelivered = delivered.toArray(timeline.intervals());
    for (int i = 0; i < allSent.length; i++) {
      joined.sent.add(even.interval(timeline.startNs(i)), allSent[i]);
      joined.delivered.add(even.interval(timeline.startNs(i)), allDelivered[i]);
    }
    for (Drops each : drops()) {
      long key = key(even.interval(timeline.startNs(each.interval())), each.reason(), each.node());
      joined.drops.computeIfAbsent(key, _ -> new long[1])[0] += each.count();
    }
    return joined;
  }

  public long intervalNs() {
    return timeline.intervalNs();
  }

  public List<Long> sent() {
    return LongStream.of(sent.toArray(timeline.intervals())).boxed().toList();
  }

  public List<Long> delivered() {
    return LongStream.of(delivered.toArray(timeline.intervals())).boxed().toList();
  }

  /** The drops that a role saw, in the order of their intervals. */
  public List<Drops> drops() {
    Map<Long, Long> all = new TreeMap<>();
    long[] pairs = earlierDrops.pairs();
    for (int i = 0; i < pairs.length; i += 2) {
      all.merge(pairs[i], pairs[i + 1], Long::sum);
    }
    drops.forEach((key, count) -> all.merge(key, count[0], Long::sum));
    return all.entrySet().stream()
        .map(
            entry -> {
              long key = entry.getKey();
              return new Drops(
                  (int) (key >> 40),
                  REASONS[(int) (key >> 32) & 0xff],
                  (int) key,
                  entry.getValue());
            })
        .toList();
  }
}
