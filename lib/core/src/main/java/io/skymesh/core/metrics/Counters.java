package io.skymesh.core.metrics;

import java.util.EnumMap;
import java.util.Map;

/**
 * One role's current value of every {@link Counter}. Only the role's own thread may use it.
 *
 * <p>The values are doubles, because a long run's sum of delays in nanoseconds can overflow a long.
 * A double counts exactly up to 2^53.
 */
public final class Counters {
  private static final Counter[] ALL = Counter.values();

  private final double[] values = new double[ALL.length];

  public void add(Counter counter) {
    values[counter.ordinal()]++;
  }

  public void add(Counter counter, long amount) {
    values[counter.ordinal()] += (double) amount;
  }

  /** For a quantity that the role measures when it reports, such as the length of a queue. */
  public void set(Counter counter, long value) {
    values[counter.ordinal()] = (double) value;
  }

  /** Keeps the greater of the present value and the given one. */
  public void raiseTo(Counter counter, long value) {
    if ((double) value > values[counter.ordinal()]) {
      set(counter, value);
    }
  }

  public CounterValues snapshot() {
    Map<Counter, Double> counted = new EnumMap<>(Counter.class);
    for (Counter counter : ALL) {
      if (values[counter.ordinal()] != 0) {
        counted.put(counter, values[counter.ordinal()]);
      }
    }
    return new CounterValues(counted);
  }
}
