package io.skymesh.runtime.sweep;

import io.skymesh.core.Text;
import io.skymesh.report.plot.Estimate;
import io.skymesh.report.plot.Plot;
import io.skymesh.report.plot.Steps;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Plots a figure over one variation, with a series for each combination of the other variations.
 * The axis is the last variation that is numeric, or else the last of all. A variation with a
 * single step is the axis only if no other has more.
 */
final class SweepPlot {
  private final SweepResults results;
  private final List<VariationLabels> labels;
  private final int axis;
  private final List<Integer> others;

  SweepPlot(SweepResults results) {
    this.results = results;
    List<Variation> variations = results.spec.variations();
    labels = variations.stream().map(each -> new VariationLabels(each, results.scenario)).toList();
    List<Integer> changing =
        IntStream.range(0, variations.size())
            .filter(i -> variations.get(i).steps().size() > 1)
            .boxed()
            .toList();
    axis =
        changing.reversed().stream()
            .filter(i -> labels.get(i).isNumeric())
            .findFirst()
            .orElse(changing.isEmpty() ? variations.size() - 1 : changing.getLast());
    others = IntStream.range(0, variations.size()).filter(i -> i != axis).boxed().toList();
  }

  /** A figure's name as it stands in the names of files and of a page's elements. */
  static String id(String figure) {
    return figure.replaceAll("[^\\w.-]", "_");
  }

  static String fileName(String figure) {
    return id(figure) + ".svg";
  }

  /** How a plot's description begins, by which a later sweep knows the file as its own. */
  static String signature(String id) {
    return "Skymesh sweep: " + id + ".";
  }

  Plot of(String figure) {
    SweepSpec spec = results.spec;
    boolean titled = others.size() == 1 && labels.get(others.getFirst()).hasOneKey();
    // The cases come in the order of the steps, so each series does too.
    Map<List<Integer>, List<Estimate>> estimates = new LinkedHashMap<>();
    for (SweepSpec.Case sweepCase : spec.cases()) {
      estimates
          .computeIfAbsent(
              others.stream().map(sweepCase.steps()::get).toList(), _ -> new ArrayList<>())
          .add(results.estimate(sweepCase, figure));
    }
    return new Plot(
        id(figure),
        signature(id(figure)) + " " + keys(),
        Measures.of(figure),
        axis < 0
            ? new Steps.Named("Scenario", List.of(String.valueOf(spec.file().getFileName())))
            : labels.get(axis).steps(),
        titled ? labels.get(others.getFirst()).title() : "",
        estimates.entrySet().stream()
            .map(series -> new Plot.Series(name(series.getKey(), titled), series.getValue()))
            .toList(),
        groupSizes(),
        spec.seeds());
  }

  /** The series that share a step of a variation have each combination of the later variations. */
  private List<Integer> groupSizes() {
    List<Integer> sizes = new ArrayList<>();
    int size = 1;
    for (int variation : others.reversed()) {
      sizes.addFirst(size);
      size *= results.spec.variations().get(variation).steps().size();
    }
    return sizes;
  }

  private String name(List<Integer> steps, boolean titled) {
    return titled
        ? labels.get(others.getFirst()).shortLabel(steps.getFirst())
        : IntStream.range(0, steps.size())
            .mapToObj(i -> labels.get(others.get(i)).label(steps.get(i)))
            .collect(Collectors.joining(", "));
  }

  /** Says which dotted keys the axis and the series show. */
  String keys() {
    return axis < 0
        ? "No key is varied."
        : "Over "
            + keysOf(List.of(axis))
            + (others.isEmpty() ? "" : ", by " + keysOf(others))
            + ".";
  }

  private String keysOf(List<Integer> variations) {
    List<String> keys =
        variations.stream().flatMap(i -> results.spec.variations().get(i).keys().stream()).toList();
    return Text.list(keys, keys.size());
  }
}
