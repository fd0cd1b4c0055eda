package io.skymesh.runtime.sweep;

import static io.skymesh.runtime.sweep.Tables.cell;
import static io.skymesh.runtime.sweep.Tables.csvLine;

import io.skymesh.api.Plugins;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.report.figures.Figure;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.files.FileSet;
import io.skymesh.scenario.Expectation;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Makes the tables and plots of a sweep's runs. Invalid runs are listed, and left out of every
 * mean.
 */
public final class SweepResults {
  private static final String HOP_STRETCH = Expectation.HOP_STRETCH;
  private static final String REACHABLE_RATIO_NOTE =
      "\n"
          + "reachableRatio is the share delivered of only those packets that had a path when they"
          + " were sent.\n"
          + "pathRatio is the share of all packets that had one.\n";
  private static final String SUMMARY = "summary.csv";

  final SweepSpec spec;
  private final List<RunResult> runs;
  private final Map<SweepSpec.Case, List<RunResult>> byCase;
  private final Set<String> measured;

  SweepResults(SweepSpec spec, List<RunResult> runs) {
    this.spec = spec;
    this.runs = runs;
    byCase =
        runs.stream()
            .collect(
                Collectors.groupingBy(
                    RunResult::sweepCase, LinkedHashMap::new, Collectors.toList()));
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
      double stretch =
          baseline == null ? Double.NaN : run.stretchOver(of(baseline).get(run.seed() - 1));
      if (Double.isFinite(stretch)) {
        run.figures().put(HOP_STRETCH, stretch);
      }
    }
  }

  private List<RunResult> of(SweepSpec.Case sweepCase) {
    return byCase.getOrDefault(sweepCase, List.of());
  }

  /** The names of the figures that any run has a value for, in the order of their columns. */
  List<String> figures() {
    return Stream.concat(leadingFigures().stream(), trailingFigures().stream()).toList();
  }

  /**
   * The figures whose columns have the same places as in the sweeps of the first release: that
   * release's figures, the hop stretch, and then those of applications and protocols by name.
   */
  private List<String> leadingFigures() {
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
  private List<String> trailingFigures() {
    return Figures.all().stream()
        .filter(figure -> !Figures.isLeading(figure))
        .map(Figure::key)
        .filter(measured::contains)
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

  /** A figure's value at each seed; NaN where the run was invalid or had nothing to measure. */
  double[] bySeed(SweepSpec.Case sweepCase, String figure) {
    return of(sweepCase).stream()
        .mapToDouble(run -> run.isValid() ? run.figure(figure) : Double.NaN)
        .toArray();
  }

  ConfidenceInterval interval(SweepSpec.Case sweepCase, String figure) {
    return ConfidenceInterval.of(
        DoubleStream.of(bySeed(sweepCase, figure)).filter(Double::isFinite).toArray());
  }

  /** Writes the tables and the plots, and deletes the other plots of an earlier sweep. */
  public void write(Path folder, Baseline baseline) {
    Set<String> stale = new HashSet<>(earlierPlots(folder));
    // Most drop reasons never occur in a given sweep, and their plots would be empty.
    List<String> plotted =
        Stream.concat(
                leadingFigures().stream(),
                trailingFigures().stream().filter(name -> anyValue(name, value -> value != 0)))
            .toList();
    try (FileSet files = new FileSet()) {
      files.write(folder.resolve("runs.csv"), runsCsv(folder));
      files.write(folder.resolve(SUMMARY), summaryCsv());
      files.write(
          folder.resolve("differences.csv"), new PairedDifferences(this, baseline).csv(figures()));
      for (String name : plotted) {
        files.write(folder.resolve(plotFile(name)), SweepPlot.of(this, name).svg());
        stale.remove(plotFile(name));
      }
      files.commit();
    }
    stale.forEach(name -> folder.resolve(name).toFile().delete());
  }

  private static String plotFile(String figure) {
    return figure.replaceAll("[^\\w.-]", "_") + ".svg";
  }

  private static List<String> earlierPlots(Path folder) {
    try (BufferedReader summary = Files.newBufferedReader(folder.resolve(SUMMARY))) {
      return Stream.ofNullable(summary.readLine())
          .flatMap(header -> Stream.of(header.split(",")))
          .filter(column -> column.endsWith("_ci95"))
          .map(column -> plotFile(column.replaceFirst("_ci95$", "")))
          .toList();
    } catch (IOException _) {
      return List.of();
    }
  }

  private String runsCsv(Path folder) {
    List<String> leading = leadingFigures();
    List<String> trailing = trailingFigures();
    StringBuilder text =
        new StringBuilder(
            csvLine(
                List.of(
                    spec.keys(),
                    List.of("seed", "verdict"),
                    leading,
                    List.of("folder"),
                    trailing)));
    for (RunResult run : runs) {
      text.append(
          csvLine(
              List.of(
                  spec.values(run.sweepCase()),
                  List.of(Integer.toString(run.seed()), run.verdict()),
                  leading.stream().map(name -> cell(run.figure(name))).toList(),
                  List.of(folder.relativize(run.folder()).toString()),
                  trailing.stream().map(name -> cell(run.figure(name))).toList())));
    }
    return text.toString();
  }

  private String summaryCsv() {
    List<String> figures = figures();
    StringBuilder text =
        new StringBuilder(
            csvLine(
                List.of(
                    spec.keys(),
                    List.of("runs", "invalid"),
                    figures.stream()
                        .flatMap(name -> Stream.of(name, name + "_ci95", name + "_n"))
                        .toList())));
    for (SweepSpec.Case sweepCase : byCase.keySet()) {
      text.append(
          csvLine(
              List.of(
                  spec.values(sweepCase),
                  List.of(Integer.toString(spec.seeds()), Long.toString(invalid(of(sweepCase)))),
                  figures.stream().flatMap(name -> cells(sweepCase, name)).toList())));
    }
    return text.toString();
  }

  private Stream<String> cells(SweepSpec.Case sweepCase, String figure) {
    ConfidenceInterval interval = interval(sweepCase, figure);
    return Stream.of(
        cell(interval.mean()), cell(interval.halfWidth()), Integer.toString(interval.count()));
  }

  private static long invalid(List<RunResult> some) {
    return some.stream().filter(run -> !run.isValid()).count();
  }

  /**
   * The means and the differences from the baseline, with 95% intervals, of some figures or, if
   * none is named, of the default figures.
   */
  public String table(List<String> wanted, Baseline baseline) {
    List<String> figures =
        wanted.isEmpty() ? figures().stream().filter(this::isPrintedByDefault).toList() : wanted;
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(spec.keys().stream(), figures.stream()).toList());
    for (SweepSpec.Case sweepCase : byCase.keySet()) {
      rows.add(
          Stream.concat(
                  spec.values(sweepCase).stream(),
                  figures.stream()
                      .map(
                          name ->
                              measured.contains(name)
                                  ? interval(sweepCase, name).text(spec.seeds())
                                  : "-"))
              .toList());
    }
    String text =
        Tables.aligned(rows)
            + new PairedDifferences(this, baseline)
                .table(figures.stream().filter(measured::contains).toList())
            + (figures.contains("reachableRatio") ? REACHABLE_RATIO_NOTE : "");
    return text.contains(" (n=")
        ? text
            + Text.format(
                "\nA mean with (n=N) rests on only N of the %,d seeds. The other runs were invalid,"
                    + " or had nothing to measure.\n",
                spec.seeds())
        : text;
  }

  /** The warnings to print with the table. */
  public List<String> warnings(List<String> wanted) {
    List<String> warnings = new ArrayList<>();
    wanted.stream()
        .filter(name -> !measured.contains(name))
        .forEach(
            name ->
                warnings.add(
                    "--figures: "
                        + (Figures.find(name).isPresent() || name.equals(HOP_STRETCH)
                            ? "no run has a value for " + name
                            : Text.unknown("figure", name, figures()))));
    long degraded = runs.stream().filter(run -> run.verdict().equals("degraded")).count();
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
