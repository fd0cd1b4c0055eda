package io.skymesh.tracks.mobility;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.ValueType;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The values from a minimum to a maximum, which may be equal. */
record Range(double min, double max) {
  /** The type of a key that takes one value, or a list of a minimum and a maximum. */
  static ValueType<Range> of(ValueType<Double> end) {
    ValueType<List<Double>> pair =
        ValueType.list(end).withSchema("minItems", 2).withSchema("maxItems", 2);
    return ValueType.of(
        value -> read(value, end), () -> Map.of("anyOf", List.of(end.schema(), pair.schema())));
  }

  private static Range read(ConfigValue value, ValueType<Double> end) {
    List<ConfigValue> ends = value.isList() ? value.items() : List.of(value, value);
    if (ends.size() != 2 || end.read(ends.getFirst()) > end.read(ends.getLast())) {
      throw value.fault("expected one value, or the least and the most in a list");
    }
    return new Range(end.read(ends.getFirst()), end.read(ends.getLast()));
  }

  double draw(Random random) {
    return min + (max - min) * random.nextDouble();
  }

  double middle() {
    return (min + max) / 2;
  }
}
