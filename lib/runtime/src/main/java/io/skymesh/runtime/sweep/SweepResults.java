package io.skymesh.runtime.sweep;

import io.skymesh.api.Plugins;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.report.figures.Figure;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.plot.Estimate;
import io.skymesh.report.plot.Numbers;
import io.skymesh.scenario.Expectation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The runs that a sweep has made, their means, and the text for the terminal. Invalid runs are left
 * out of every mean.
 */
public final class SweepResults {
  private static final String HOP_STRETCH = Expectation.HOP_STRETCH;
  private static final String REACHABLE_RATIO_NOTE =
      "\n"
          + "reachableRatio is the share delivered of only those packets that had a path when they"
          + " were sent.\n"
          + "pathRatio is the share of all packets that had one.\n";
  private static final String CUT_NOTE =
      "\n"
          + "Some intervals reach past what their figure can be, such as a ratio above 1. The plots"
          + " and the index page cut them there.\n";

  final SweepSpec spec;
  final SweepScenario scenario;
  private final List<RunResult> runs;
  private final Map<SweepSpec.Case, Map<Integer, RunResult>> byCase;
  private final Set<String> measured;

  SweepResults(SweepSpec spec, SweepScenario scenario, List<RunResult> runs) {
    this.scenario = scenario;
    this.spec = spec;
    this.runs = runs;
    byCase =
        runs.stream()
            .collect(
                Collectors.groupingBy(
                    RunResult::sweepCase,
                    LinkedHashMap::new,
                    Collectors.toMap(RunResult::seed, run -> run)));
    addStretch();
    measured =
        runs.stream().flatMap(run -> run.figures().keySet().stream()).collect(Collectors.toSet());
  }

  /** Compares each run with the one that differs from it only in having all-knowing routing. */
  private void addStretch() {
    int routing = spec.keys().indexOf("network.routing");
    List<String> allKnowing =
        Plugins.of(RoutingProtocol.class).all().stream()
            .filter(RoutingProtocol::usesGlobalNextHop)
            .map(RoutingProtocol::name)
            .toList();
    Map<List<String>, SweepSpec.Case> cases =
        byCase.keySet().stream().collect(Collectors.toMap(spec::values, sweepCase -> sweepCase));
    for (RunResult run : routing < 0 ? List.<RunResult>of() : runs) {
      List<String> values = new ArrayList<>(spec.values(run.sweepCase()));
      SweepSpec.Case baseline = null;
      for (int i = 0; baseline == null && i < allKnowing.size(); i++) {
        values.set(routing, allKnowing.get(i));
        baseline = cases.get(values);
      }
      RunResult shortest = baseline == null ? null : bySeed(baseline).get(run.seed());
      double stretch = shortest == null ? Double.NaN : run.stretchOver(shortest);
      if (Double.isFinite(stretch)) {
        run.figures().put(HOP_STRETCH, stretch);
      }
    }
  }

  List<RunResult> runs() {
    return runs;
  }

  Collection<RunResult> runsOf(SweepSpec.Case sweepCase) {
    return bySeed(sweepCase).values();
  }

  /** An unfinished sweep lacks some seeds. */
  private Map<Integer, RunResult> bySeed(SweepSpec.Case sweepCase) {
    return byCase.getOrDefault(sweepCase, Map.of());
  }

  /** The names of the figures that any run has a value for, in the order of their columns. */
  List<String> figures() {
    return Stream.concat(leadingFigures().stream(), trailingFigures().stream()).toList();
  }

  /**
   * The figures whose columns have the same places as in the sweeps of the first release: that
   * release's figures, the hop stretch, and then those of applications and protocols by name.
   */
  List<String> leadingFigures() {
    return Stream.of(
            Figures.all().stream().filter(Figures::isLeading).map(Figure::key),
            Stream.of(HOP_STRETCH),
            measured.stream()
                .filter(name -> !name.equals(HOP_STRETCH) && Figures.find(name).isEmpty())
                .sorted())
        .flatMap(names -> names)
        .filter(measured::contains)
        .toList();
  }

  /** The other figures come after all other columns, so that they move none of those. */
  List<String> trailingFigures() {
    return Figures.all().stream()
        .filter(figure -> !Figures.isLeading(figure))
        .map(Figure::key)
        .filter(measured::contains)
        .toList();
  }

  /** The figures that the user has asked for or, if none, the default figures. */
  List<String> mainFigures(List<String> wanted) {
    return wanted.isEmpty() ? figures().stream().filter(this::isPrintedByDefault).toList() : wanted;
  }

  /** Most drop reasons never occur in a given sweep, and their plots would be empty. */
  List<String> plottedFigures(List<String> wanted) {
    List<String> trailing = trailingFigures();
    List<String> main = mainFigures(wanted);
    return figures().stream()
        .filter(
            name -> !trailing.contains(name) || main.contains(name) || anyValue(name, v -> v != 0))
        .toList();
  }

  private boolean isPrintedByDefault(String name) {
    return Figures.find(name)
        .map(figure -> anyValue(name, figure.printedIf()))
        .orElse(name.equals(HOP_STRETCH) || name.startsWith("apps."));
  }

  private boolean anyValue(String figure, DoublePredicate test) {
    return runs.stream()
        .mapToDouble(run -> run.figure(figure))
        .filter(Double::isFinite)
        .anyMatch(test);
  }

  /**
   * A figure's value at each seed, from 1 up. It is NaN where the run is missing, was invalid or
   * had nothing to measure.
   */
  double[] valuesBySeed(SweepSpec.Case sweepCase, String figure) {
    double[] values = new double[spec.seeds()];
    Arrays.fill(values, Double.NaN);
    runsOf(sweepCase).stream()
        .filter(RunResult::isValid)
        .forEach(run -> values[run.seed() - 1] = run.figure(figure));
    return values;
  }

  boolean isDegraded(SweepSpec.Case sweepCase, int seed) {
    RunResult run = bySeed(sweepCase).get(seed);
    return run != null && run.isDegraded();
  }

  ConfidenceInterval interval(SweepSpec.Case sweepCase, String figure) {
    return ConfidenceInterval.of(
        DoubleStream.of(valuesBySeed(sweepCase, figure)).filter(Double::isFinite).toArray());
  }

  Estimate estimate(SweepSpec.Case sweepCase, String figure) {
    return interval(sweepCase, figure)
        .estimate(
            runsOf(sweepCase).stream()
                .anyMatch(run -> run.isDegraded() && Double.isFinite(run.figure(figure))));
  }

  List<Estimate> estimates(String figure) {
    return spec.cases().stream().map(sweepCase -> estimate(sweepCase, figure)).toList();
  }

  /** How many significant digits a table needs to tell the cases' means apart. */
  int digits(String figure) {
    return Numbers.digitsToTellApart(
        estimates(figure), Measures.of(figure), ConfidenceInterval.DIGITS);
  }

  static long invalid(Collection<RunResult> some) {
    return some.stream().filter(run -> !run.isValid()).count();
  }

  /**
   * The means and the differences from the baseline, with 95% intervals, of some figures or, if
   * none is named, of the default figures.
   */
  public String table(List<String> wanted, Baseline baseline) {
    List<String> figures = mainFigures(wanted);
    List<Integer> digits = figures.stream().map(this::digits).toList();
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(spec.keys().stream(), figures.stream()).toList());
    for (SweepSpec.Case sweepCase : byCase.keySet()) {
      rows.add(
          Stream.concat(
                  spec.values(sweepCase).stream(),
                  IntStream.range(0, figures.size())
                      .mapToObj(
                          i ->
                              measured.contains(figures.get(i))
                                  ? interval(sweepCase, figures.get(i))
                                      .text(spec.seeds(), digits.get(i))
                                  : "-"))
              .toList());
    }
    String text =
        Tables.aligned(rows)
            + new PairedDifferences(this, baseline)
                .table(figures.stream().filter(measured::contains).toList())
            + (figures.contains("reachableRatio") ? REACHABLE_RATIO_NOTE : "")
            + (figures.stream().filter(measured::contains).anyMatch(this::hasCutInterval)
                ? CUT_NOTE
                : "");
    return text.contains(" (n=")
        ? text
            + Text.format(
                "\nA mean with (n=N) rests on only N of the %,d seeds. The other runs were invalid,"
                    + " or had nothing to measure.\n",
                spec.seeds())
        : text;
  }

  private boolean hasCutInterval(String figure) {
    return estimates(figure).stream().anyMatch(Measures.of(figure)::cuts);
  }

  /** A message for each figure that the user has asked for, and that no run has. */
  List<String> missingFigures(List<String> wanted) {
    return wanted.stream()
        .filter(name -> !measured.contains(name))
        .map(
            name ->
                "--figures: "
                    + (Figures.find(name).isPresent() || name.equals(HOP_STRETCH)
                        ? "no run has a value for " + name
                        : Text.unknown("figure", name, figures())))
        .toList();
  }

  /** The warnings to print with the table. */
  public List<String> warnings(List<String> wanted) {
    List<String> warnings = new ArrayList<>(missingFigures(wanted));
    long degraded = runs.stream().filter(RunResult::isDegraded).count();
    if (invalid(runs) + degraded > 0) {
      warnings.add(
          Text.format(
              "of %s: %,d invalid and left out of the means, %,d degraded",
              Text.count(runs.size(), "run"), invalid(runs), degraded));
    }
    return warnings;
  }

  public void requireExpected() {
    List<RunResult> failed = runs.stream().filter(run -> !run.unmet().isEmpty()).toList();
    if (!failed.isEmpty()) {
      RunResult first = failed.getFirst();
      throw new RunFailedException(
          Text.format(
              "%,d of %,d runs were not as expected, such as %sseed %d: %s",
              failed.size(),
              runs.size(),
              spec.varied(first.sweepCase()).map(text -> text + ", ").collect(Collectors.joining()),
              first.seed(),
              String.join("; ", first.unmet())));
    }
  }
}
