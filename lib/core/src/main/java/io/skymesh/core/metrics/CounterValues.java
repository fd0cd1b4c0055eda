package io.skymesh.core.metrics;

import java.util.EnumMap;
import java.util.Map;

/**
 * The values of all counters at one moment, of one role or of several together.
 *
 * @param values the value of each counter; one that is missing is 0
 */
public record CounterValues(Map<Counter, Double> values) {
  public static final CounterValues ZERO = new CounterValues(Map.of());

  /** The value as a whole number. A sum of nanoseconds needs {@link #asDouble}. */
  public long get(Counter counter) {
    return (long) asDouble(counter);
  }

  public double asDouble(Counter counter) {
    return values.getOrDefault(counter, 0.0);
  }

  public CounterValues with(Counter counter, long value) {
    Map<Counter, Double> changed = copy();
    changed.put(counter, (double) value);
    return new CounterValues(changed);
  }

  /** Combines these values with another role's, each as its counter declares. */
  public CounterValues combine(CounterValues other) {
    Map<Counter, Double> combined = copy();
    other.values.forEach(
        (counter, value) -> combined.merge(counter, value, counter.combination()::apply));
    return new CounterValues(combined);
  }

  /** The values without the gauges, which mean nothing once their role has ended. */
  public CounterValues withoutGauges() {
    Map<Counter, Double> kept = copy();
    kept.keySet().removeIf(Counter::isGauge);
    return new CounterValues(kept);
  }

  private Map<Counter, Double> copy() {
    Map<Counter, Double> copy = new EnumMap<>(Counter.class);
    copy.putAll(values);
    return copy;
  }
}
