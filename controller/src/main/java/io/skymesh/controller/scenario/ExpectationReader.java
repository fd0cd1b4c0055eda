package io.skymesh.controller.scenario;

import io.skymesh.controller.report.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads {@code expect}. */
final class ExpectationReader {
  private ExpectationReader() {}

  static List<Expectation> read(Value expect) {
    expect.allow(
        Stream.concat(Stream.of(Figure.values()).map(Figure::key), Stream.of("verdict"))
            .toArray(String[]::new));
    if (expect.entries().isEmpty()) {
      return List.of();
    }
    List<Expectation> all = new ArrayList<>();
    for (Figure figure : Figure.values()) {
      if (expect.has(figure.key())) {
        all.add(limits(figure, expect.get(figure.key())));
      }
    }
    // The numbers of an invalid run meet nothing.
    all.add(
        new Expectation.Verdict(
            expect.get("verdict", "degraded").oneOf("verdict", Expectation.VERDICTS)));
    return all;
  }

  /** A bare number is the worst that will do. */
  private static Expectation limits(Figure figure, Value value) {
    double least = Double.NEGATIVE_INFINITY;
    double most = Double.POSITIVE_INFINITY;
    if (!value.isMapping()) {
      double limit = number(figure, value);
      return figure.moreIsBetter()
          ? new Expectation.Within(figure, limit, most)
          : new Expectation.Within(figure, least, limit);
    }
    value.allow("min", "max");
    least = value.has("min") ? number(figure, value.get("min")) : least;
    most = value.has("max") ? number(figure, value.get("max")) : most;
    if (value.entries().isEmpty() || least > most) {
      throw value.fault("expected 'min', 'max' or both, in that order of size");
    }
    return new Expectation.Within(figure, least, most);
  }

  private static double number(Figure figure, Value value) {
    return value.number(
        figure == Figure.SLOWDOWN ? 1 : 0,
        figure.key().matches(".*(Ratio|Share)") ? 1 : Integer.MAX_VALUE);
  }
}
