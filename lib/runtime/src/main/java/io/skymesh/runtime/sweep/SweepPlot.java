package io.skymesh.runtime.sweep;

import io.skymesh.report.figures.Figure;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.page.Plot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Plots one figure over the last variation that is numeric, with a series for each combination of
 * the other variations.
 */
final class SweepPlot {
  private SweepPlot() {}

  static Plot of(SweepResults results, String figure) {
    SweepSpec spec = results.spec;
    List<Variation> variations = spec.variations();
    int axisIndex =
        IntStream.range(0, variations.size())
            .filter(i -> !variations.get(i).numbers().isEmpty())
            .max()
            .orElse(variations.size() - 1);
    Variation axis =
        axisIndex < 0
            ? new Variation(List.of(""), List.of(List.of("all runs")))
            : variations.get(axisIndex);
    List<Double> numbers = axis.numbers();
    List<String> labels = IntStream.range(0, axis.steps().size()).mapToObj(axis::label).toList();
    Map<String, List<Plot.Point>> series = new LinkedHashMap<>();
    for (SweepSpec.Case sweepCase : spec.cases()) {
      int step = axisIndex < 0 ? 0 : sweepCase.steps().get(axisIndex);
      String name =
          IntStream.range(0, variations.size())
              .filter(i -> i != axisIndex)
              .mapToObj(i -> name(variations.get(i), sweepCase.steps().get(i)))
              .collect(Collectors.joining(", "));
      ConfidenceInterval interval = results.interval(sweepCase, figure);
      series
          .computeIfAbsent(name, _ -> new ArrayList<>())
          .add(
              new Plot.Point(
                  numbers.isEmpty() ? step : numbers.get(step),
                  interval.mean(),
                  interval.halfWidth(),
                  interval.shortfall(spec.seeds())));
    }
    boolean marked =
        series.values().stream().flatMap(List::stream).anyMatch(point -> !point.note().isEmpty());
    String title = Figures.find(figure).map(Figure::title).orElse(figure);
    Plot plot =
        new Plot(
            title,
            (axisIndex < 0 ? "" : axis.keys().getFirst() + "; ")
                + (spec.seeds() == 1
                    ? "one seed"
                    : "means with 95% intervals over " + spec.seeds() + " seeds")
                + (marked ? ", or n where marked" : ""));
    series.forEach(
        (name, points) ->
            plot.add(
                name,
                numbers.isEmpty() ? Plot.Style.BARS : Plot.Style.POINTS,
                points.stream().sorted(Comparator.comparingDouble(Plot.Point::x)).toList()));
    return numbers.isEmpty()
        ? plot.categories(labels)
        : plot.ticks(
            IntStream.range(0, labels.size())
                .boxed()
                .collect(Collectors.toMap(numbers::get, labels::get)));
  }

  /** Labels a series. A name explains itself, but a number or a flag is shown with its key. */
  private static String name(Variation variation, int step) {
    String label = variation.label(step);
    return label.matches("true|false|none|[^A-Za-z].*")
        ? variation.keys().getFirst().replaceFirst(".*\\.(?=\\D)", "") + " " + label
        : label;
  }
}
