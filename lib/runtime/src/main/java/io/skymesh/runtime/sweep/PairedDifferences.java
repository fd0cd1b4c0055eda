package io.skymesh.runtime.sweep;

import static io.skymesh.runtime.sweep.Tables.cell;
import static io.skymesh.runtime.sweep.Tables.csvLine;

import io.skymesh.core.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares each case with its baseline, seed by seed. Runs with one seed share their flights and
 * traffic, so their difference varies far less than either run does.
 */
final class PairedDifferences {
  private final SweepResults results;
  private final SweepSpec spec;
  private final Baseline baseline;
  private final List<SweepSpec.Case> compared;

  /**
   * The two means and the difference, all over the seeds at which both cases have a value.
   *
   * @param degraded whether a run of either case was degraded at any of those seeds
   */
  record Comparison(
      double mean, double baselineMean, ConfidenceInterval difference, boolean degraded) {}

  PairedDifferences(SweepResults results, Baseline baseline) {
    this.results = results;
    this.baseline = baseline;
    spec = results.spec;
    compared = spec.cases().stream().filter(each -> !baseline.of(each).equals(each)).toList();
  }

  /** The cases that are not their own baselines. */
  List<SweepSpec.Case> compared() {
    return compared;
  }

  Comparison compare(SweepSpec.Case sweepCase, String figure) {
    double[] own = results.valuesBySeed(sweepCase, figure);
    double[] base = results.valuesBySeed(baseline.of(sweepCase), figure);
    int[] shared =
        IntStream.range(0, own.length).filter(i -> Double.isFinite(own[i] - base[i])).toArray();
    return new Comparison(
        IntStream.of(shared).mapToDouble(i -> own[i]).average().orElse(Double.NaN),
        IntStream.of(shared).mapToDouble(i -> base[i]).average().orElse(Double.NaN),
        ConfidenceInterval.of(IntStream.of(shared).mapToDouble(i -> own[i] - base[i]).toArray()),
        IntStream.of(shared)
            .anyMatch(
                i ->
                    results.isDegraded(sweepCase, i + 1)
                        || results.isDegraded(baseline.of(sweepCase), i + 1)));
  }

  /** The text to print below the means. It is empty if there is nothing to compare. */
  String table(List<String> figures) {
    if (compared.isEmpty() || figures.isEmpty()) {
      return "";
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("figure", spec.keys(), "difference", "95% interval"));
    for (String figure : figures) {
      for (SweepSpec.Case sweepCase : compared) {
        ConfidenceInterval difference = compare(sweepCase, figure).difference();
        rows.add(
            row(
                figure,
                spec.values(sweepCase),
                (difference.mean() > 0 ? "+" : "")
                    + difference.text(spec.seeds(), ConfidenceInterval.DIGITS),
                conclusion(difference)));
      }
    }
    return "\nEach case minus "
        + Text.printable(baseline.describe())
        + ", seed by seed:\n"
        + Tables.aligned(rows);
  }

  private static List<String> row(String figure, List<String> values, String... rest) {
    return Stream.of(List.of(figure), values, List.of(rest)).flatMap(List::stream).toList();
  }

  static String conclusion(ConfidenceInterval difference) {
    return switch (difference.count()) {
      case 0 -> "none: no seed has both values";
      case 1 -> "none: only one seed has both values";
      default -> difference.excludesZero() ? "excludes 0" : "includes 0";
    };
  }

  String csv(List<String> figures) {
    StringBuilder text =
        new StringBuilder(
            csvLine(
                List.of(
                    spec.keys(),
                    spec.keys().stream().map(key -> "baseline." + key).toList(),
                    List.of("figure", "n", "mean", "baselineMean"),
                    List.of("difference", "ci95", "excludesZero"))));
    for (SweepSpec.Case sweepCase : compared) {
      for (String figure : figures) {
        Comparison comparison = compare(sweepCase, figure);
        ConfidenceInterval difference = comparison.difference();
        text.append(
            csvLine(
                List.of(
                    spec.values(sweepCase),
                    spec.values(baseline.of(sweepCase)),
                    List.of(
                        figure,
                        Integer.toString(difference.count()),
                        cell(comparison.mean()),
                        cell(comparison.baselineMean()),
                        cell(difference.mean()),
                        cell(difference.halfWidth()),
                        difference.count() < 2
                            ? ""
                            : Boolean.toString(difference.excludesZero())))));
      }
    }
    return text.toString();
  }
}
