package io.skymesh.core.control;

import io.skymesh.core.metrics.CounterValues;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What a role, or several together, had counted just before one of the run's {@link
 * RunConfig#snapshotsNs}. The difference of two snapshots gives the counts of a span of time.
 *
 * @param named the protocols' own counters
 * @param goodputBytes the payload that applications had received, by the id of its flow
 */
public record CounterSnapshot(
    CounterValues counters, Map<String, Long> named, Map<Integer, Long> goodputBytes) {
  public static final CounterSnapshot ZERO =
      new CounterSnapshot(CounterValues.ZERO, Map.of(), Map.of());

  /** Combines the snapshots that several roles took at the same time. */
  public static CounterSnapshot of(List<CounterSnapshot> roles) {
    CounterValues counters = CounterValues.ZERO;
    Map<String, Long> named = new TreeMap<>();
    Map<Integer, Long> goodputBytes = new HashMap<>();
    for (CounterSnapshot role : roles) {
      counters = counters.combine(role.counters);
      role.named.forEach((name, count) -> named.merge(name, count, Long::sum));
      role.goodputBytes.forEach((flow, bytes) -> goodputBytes.merge(flow, bytes, Long::sum));
    }
    return new CounterSnapshot(counters, named, goodputBytes);
  }

  /** Picks from a role's snapshots, of which the last is the present and stands for all later. */
  public static CounterSnapshot pick(List<CounterSnapshot> ofRole, int index) {
    return ofRole.isEmpty() ? ZERO : ofRole.get(Math.min(index, ofRole.size() - 1));
  }

  /** What was counted since an earlier snapshot. */
  public CounterSnapshot since(CounterSnapshot earlier) {
    return new CounterSnapshot(
        new CounterValues(
            counters.values().keySet().stream()
                .collect(
                    Collectors.toMap(
                        counter -> counter,
                        counter ->
                            counters.asDouble(counter) - earlier.counters.asDouble(counter)))),
        minus(named, earlier.named),
        minus(goodputBytes, earlier.goodputBytes));
  }

  private static <K> Map<K, Long> minus(Map<K, Long> later, Map<K, Long> earlier) {
    Map<K, Long> difference = new LinkedHashMap<>(later);
    difference.replaceAll((key, count) -> count - earlier.getOrDefault(key, 0L));
    return difference;
  }
}
