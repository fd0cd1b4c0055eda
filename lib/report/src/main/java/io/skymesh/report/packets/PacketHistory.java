package io.skymesh.report.packets;

import io.skymesh.core.DropReason;
import io.skymesh.core.control.Timeline;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
  private final long[] sent;
  private final long[] delivered;
  private final Map<Long, long[]> drops = new HashMap<>();

  /** The packets of one interval that were dropped at one node for one reason. */
  public record Drops(int interval, DropReason reason, int node, long count) {}

  PacketHistory(Timeline timeline, int maxEntries) {
    this.timeline = timeline;
    this.maxEntries = maxEntries;
    sent = new long[timeline.intervals()];
    delivered = sent.clone();
  }

  void onSent(long sentNs) {
    sent[timeline.interval(sentNs)]++;
  }

  void onEnded(long sentNs, int node, @Nullable DropReason reason) {
    int interval = timeline.interval(sentNs);
    if (reason == null) {
      delivered[interval]++;
      return;
    }
    long key = key(interval, reason, node);
    if (drops.size() >= maxEntries && !drops.containsKey(key)) {
      key = key(interval, reason, OTHER_NODES);
    }
    drops.computeIfAbsent(key, _ -> new long[1])[0]++;
  }

  private static long key(int interval, DropReason reason, int node) {
    return (long) interval << 40 | (long) reason.ordinal() << 32 | Integer.toUnsignedLong(node);
  }

  public long intervalNs() {
    return timeline.intervalNs();
  }

  public List<Long> sent() {
    return LongStream.of(sent).boxed().toList();
  }

  public List<Long> delivered() {
    return LongStream.of(delivered).boxed().toList();
  }

  /** The drops that a role saw, in the order of their intervals. */
  public List<Drops> drops() {
    return drops.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .map(
            entry -> {
              long key = entry.getKey();
              return new Drops(
                  (int) (key >> 40),
                  REASONS[(int) (key >> 32) & 0xff],
                  (int) key,
                  entry.getValue()[0]);
            })
        .toList();
  }
}
