package io.skymesh.scenario.loader;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.scenario.ExpectableFigure;
import io.skymesh.scenario.Expectation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Declares and reads {@code expect}, which has a key for each figure of the report. */
final class ExpectationReader {
  private static final Key<String> VERDICT =
      Key.of(
          "verdict",
          ValueType.choice("verdict", Expectation.VERDICTS),
          "degraded",
          "The worst fidelity verdict that is acceptable.");

  private ExpectationReader() {}

  static Key<List<Expectation>> key(List<? extends ExpectableFigure> figures) {
    List<Key<Expectation>> limits = figures.stream().map(ExpectationReader::limitsKey).toList();
    return Key.section(
        "expect",
        ValueType.section(limits, List.of(VERDICT)).map(expect -> read(expect, limits)),
        "Conditions on the result. A run that does not meet them ends with status 1.");
  }

  private static List<Expectation> read(Settings expect, List<Key<Expectation>> limits) {
    if (expect.isEmpty()) {
      return List.of();
    }
    List<Expectation> all = new ArrayList<>();
    limits.forEach(key -> expect.find(key).ifPresent(all::add));
    // The verdict is always checked, because the numbers of an invalid run prove nothing.
    all.add(new Expectation.Verdict(expect.get(VERDICT)));
    return all;
  }

  private static Key<Expectation> limitsKey(ExpectableFigure figure) {
    ValueType<Double> number = ValueType.number(figure.min(), figure.max());
    Key<Double> min = Key.optional("min", number, "The lowest acceptable value.");
    Key<Double> max = Key.optional("max", number, "The highest acceptable value.");
    ValueType<Settings> range = ValueType.section(min, max);
    return Key.optional(
        figure.key(),
        ValueType.of(
            value ->
                value.isMapping()
                    ? between(figure, range.read(value), min, max)
                    : noWorseThan(figure, number.read(value)),
            () -> Map.of("anyOf", List.of(number.schema(), range.schema()))),
        "Limits for this figure: "
            + figure.title()
            + (figure.moreIsBetter()
                ? ". A bare number is the minimum."
                : ". A bare number is the maximum."));
  }

  private static Expectation noWorseThan(ExpectableFigure figure, double limit) {
    return figure.moreIsBetter()
        ? new Expectation.Within(figure.key(), limit, Double.POSITIVE_INFINITY)
        : new Expectation.Within(figure.key(), Double.NEGATIVE_INFINITY, limit);
  }

  private static Expectation between(
      ExpectableFigure figure, Settings range, Key<Double> minKey, Key<Double> maxKey) {
    double min = range.find(minKey).orElse(Double.NEGATIVE_INFINITY);
    double max = range.find(maxKey).orElse(Double.POSITIVE_INFINITY);
    if (range.isEmpty() || min > max) {
      throw range.fault("expected 'min', 'max' or both, in that order of size");
    }
    return new Expectation.Within(figure.key(), min, max);
  }
}
