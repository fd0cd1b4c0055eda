package io.skymesh.net.metrics;

import io.skymesh.core.DropReason;
import io.skymesh.core.metrics.Counter;
import io.skymesh.core.metrics.CounterValues;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Meters that read the latest snapshot of a role's statistics. The role publishes a new snapshot
 * every few seconds, so a scrape never touches the state that the role's own thread owns.
 *
 * @param <T> the type of the snapshot
 */
public final class SnapshotMeters<T> {
  private final Consumer<Meter> page;
  private final String prefix;
  private final List<String> common;
  private final List<Runnable> seriesAdders = new ArrayList<>();
  private volatile T latest;

  /** Makes meters for a page. The labels, names and values in turn, are given to every meter. */
  public SnapshotMeters(Consumer<Meter> page, String prefix, T first, String... labels) {
    this.page = page;
    this.prefix = prefix;
    this.common = List.of(labels);
    this.latest = first;
  }

  public void publish(T stats) {
    latest = stats;
    seriesAdders.forEach(Runnable::run);
  }

  /** Adds a counter, with further labels as names and values in turn. */
  public SnapshotMeters<T> counter(
      String name, String help, ToDoubleFunction<T> value, String... labels) {
    return add(name, help, true, value, labels);
  }

  public SnapshotMeters<T> gauge(
      String name, String help, ToDoubleFunction<T> value, String... labels) {
    return add(name, help, false, value, labels);
  }

  /** Adds a meter for each {@link Counter} that is declared to be served by a role. */
  public SnapshotMeters<T> declared(Counter.ServedBy role, Function<T, CounterValues> values) {
    for (Counter counter : Counter.values()) {
      if (counter.servedBy().includes(role)) {
        add(
            counter.metricName(),
            counter.help(),
            !counter.isGauge(),
            stats -> counter.unit().toMetric(values.apply(stats).asDouble(counter)),
            counter.labels().toArray(String[]::new));
      }
    }
    return this;
  }

  /**
   * Adds the counters of dropped packets. The expected reasons have a series from the start, so
   * that a rate includes their first drops. Any other reason gets a series when it first occurs.
   */
  public SnapshotMeters<T> drops(
      Function<T, Map<DropReason, Long>> dropped, Collection<DropReason> expected) {
    return countersByLabel(
        "packets.dropped",
        "Packets dropped, by reason",
        "reason",
        DropReason::label,
        dropped,
        expected);
  }

  /** Adds a counter with a series for each initial key, and for each key that a snapshot brings. */
  public <K> SnapshotMeters<T> countersByLabel(
      String name,
      String help,
      String label,
      Function<K, String> labelValue,
      Function<T, Map<K, Long>> counts,
      Collection<K> initialKeys) {
    Set<K> served = new HashSet<>();
    Consumer<K> serve =
        key -> {
          if (served.add(key)) {
            counter(
                name,
                help,
                stats -> counts.apply(stats).getOrDefault(key, 0L),
                label,
                labelValue.apply(key));
          }
        };
    initialKeys.forEach(serve);
    Runnable adder = () -> counts.apply(latest).keySet().forEach(serve);
    adder.run();
    seriesAdders.add(adder);
    return this;
  }

  private SnapshotMeters<T> add(
      String name, String help, boolean isCounter, ToDoubleFunction<T> value, String... labels) {
    List<String> all = new ArrayList<>(common);
    all.addAll(List.of(labels));
    page.accept(new Meter(prefix + name, help, isCounter, all, () -> value.applyAsDouble(latest)));
    return this;
  }
}
