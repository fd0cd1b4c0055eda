package io.skymesh.report.map;

import io.skymesh.core.control.LinkSnapshot;
import io.skymesh.core.time.Nanos;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Sums the traffic counts of link snapshots over a sliding window. */
public final class LoadWindow {
  /** The window is long enough for a slow flow to show a steady load. */
  private static final long WINDOW_NS = 2 * Nanos.SECOND;

  private final Deque<Bucket> buckets = new ArrayDeque<>();
  private Map<Long, long[]> counts = new HashMap<>();
  private long sinceNs;

  /** The traffic of a link, in both directions together. */
  public record Load(double bitsPerS, double loss) {}

  private record Bucket(long startNs, Map<Long, long[]> counts) {}

  public void add(List<LinkSnapshot> linkSnapshots) {
    for (LinkSnapshot linkSnapshot : linkSnapshots) {
      for (int at = 0; at < linkSnapshot.loads().length; at += LinkSnapshot.LOAD_STRIDE) {
        add(
            counts,
            pair(linkSnapshot.loads()[at]),
            Arrays.copyOfRange(linkSnapshot.loads(), at + 1, at + LinkSnapshot.LOAD_STRIDE));
      }
    }
  }

  private static void add(Map<Long, long[]> all, long pair, long[] more) {
    long[] sums = all.computeIfAbsent(pair, _ -> new long[more.length]);
    Arrays.setAll(sums, i -> sums[i] + more[i]);
  }

  /** The loads since the last call, or over the whole window if that call was more recent. */
  public Map<Long, Load> recent(long nowNs) {
    if (nowNs > sinceNs || buckets.isEmpty()) {
      buckets.removeIf(bucket -> bucket.startNs() < nowNs - WINDOW_NS);
      buckets.add(new Bucket(sinceNs, counts));
      counts = new HashMap<>();
      sinceNs = nowNs;
    }
    Map<Long, long[]> sums = new HashMap<>();
    buckets.forEach(bucket -> bucket.counts().forEach((pair, more) -> add(sums, pair, more)));
    double seconds =
        Nanos.toSeconds(Math.max(nowNs - buckets.getFirst().startNs(), Nanos.MILLISECOND));
    Map<Long, Load> loads = new TreeMap<>();
    sums.forEach(
        (pair, sum) ->
            loads.put(
                pair,
                new Load(
                    8 * sum[1] / seconds, Math.min(1, (double) sum[2] / Math.max(sum[0], 1)))));
    return loads;
  }

  /** Makes later windows begin no earlier than the last call of {@link #recent}. */
  void restart() {
    buckets.clear();
  }

  /** The key of a link, whatever its direction and state. */
  static long pair(long link) {
    return LinkSnapshot.link(
        Math.min(LinkSnapshot.first(link), LinkSnapshot.second(link)),
        Math.max(LinkSnapshot.first(link), LinkSnapshot.second(link)),
        LinkSnapshot.State.UP);
  }
}
