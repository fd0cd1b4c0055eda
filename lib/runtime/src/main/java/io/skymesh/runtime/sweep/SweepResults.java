package io.skymesh.runtime.sweep;

import io.skymesh.api.Plugins;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.protocols.routing.RoutingProtocol;
import io.skymesh.report.figures.Figure;
import io.skymesh.report.files.AtomicFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sweep's runs as tables. Invalid runs are listed, and left out of every mean. */
public final class SweepResults {
  private static final String STRETCH = "hopStretch";
  private static final String USUAL =
      "deliveryRatio|reachableRatio|meanHops|meanDelayMs|hopStretch|goodputBps|transferRatio|firstDataMs|apps\\..*";

  final SweepSpec spec;
  private final List<RunResult> trials;
  private final Map<SweepSpec.Case, List<RunResult>> byCase;

  SweepResults(SweepSpec spec, List<RunResult> trials) {
    this.spec = spec;
    this.trials = trials;
    byCase =
        trials.stream()
            .collect(
                Collectors.groupingBy(RunResult::which, LinkedHashMap::new, Collectors.toList()));
    addStretch();
  }

  /** Against the run that differs only in having the all-knowing routing. */
  private void addStretch() {
    int routing = spec.keys().indexOf("network.routing");
    List<String> allKnowing =
        Plugins.of(RoutingProtocol.class).all().stream()
            .filter(RoutingProtocol::usesGlobalNextHop)
            .map(RoutingProtocol::name)
            .toList();
    Map<List<String>, SweepSpec.Case> cases =
        byCase.keySet().stream().collect(Collectors.toMap(spec::values, which -> which));
    for (RunResult run : routing < 0 ? List.<RunResult>of() : trials) {
      List<String> values = new ArrayList<>(spec.values(run.which()));
      SweepSpec.Case yardstick = null;
      for (int i = 0; yardstick == null && i < allKnowing.size(); i++) {
        values.set(routing, allKnowing.get(i));
        yardstick = cases.get(values);
      }
      double stretch =
          yardstick == null ? Double.NaN : run.stretchOver(of(yardstick).get(run.seed() - 1));
      if (Double.isFinite(stretch)) {
        run.figures().put(STRETCH, stretch);
      }
    }
  }

  private List<RunResult> of(SweepSpec.Case which) {
    return byCase.getOrDefault(which, List.of());
  }

  /** Those that any run has. */
  List<String> figures() {
    List<String> known =
        Stream.concat(Stream.of(Figure.values()).map(Figure::key), Stream.of(STRETCH)).toList();
    return trials.stream()
        .flatMap(run -> run.figures().keySet().stream())
        .distinct()
        .sorted(
            Comparator.<String>comparingLong(name -> Integer.toUnsignedLong(known.indexOf(name)))
                .thenComparing(name -> name))
        .toList();
  }

  private boolean isUsual(String figure) {
    return figure.matches(USUAL)
        || (figure.equals(Figure.SLOWDOWN.key())
            && trials.stream().anyMatch(run -> run.figure(figure) > 1));
  }

  private double[] samples(SweepSpec.Case which, String figure) {
    return of(which).stream()
        .filter(RunResult::isValid)
        .mapToDouble(run -> run.figure(figure))
        .filter(Double::isFinite)
        .toArray();
  }

  ConfidenceInterval interval(SweepSpec.Case which, String figure) {
    return ConfidenceInterval.of(samples(which, figure));
  }

  public void write(Path folder) {
    List<String> figures = figures();
    AtomicFile.write(
        folder.resolve("runs.csv"),
        line(
                spec.keys().stream(),
                Stream.of("seed", "verdict"),
                figures.stream(),
                Stream.of("folder"))
            + trials.stream()
                .map(
                    run ->
                        line(
                            spec.values(run.which()).stream(),
                            Stream.of(Integer.toString(run.seed()), run.verdict()),
                            figures.stream().map(name -> cell(run.figure(name))),
                            Stream.of(folder.relativize(run.folder()).toString())))
                .collect(Collectors.joining()));
    AtomicFile.write(
        folder.resolve("summary.csv"),
        line(
                spec.keys().stream(),
                Stream.of("runs", "invalid"),
                figures.stream().flatMap(name -> Stream.of(name, name + "_ci95", name + "_n")),
                Stream.of())
            + byCase.keySet().stream()
                .map(
                    which ->
                        line(
                            spec.values(which).stream(),
                            Stream.of(
                                Integer.toString(spec.seeds()), Long.toString(invalid(of(which)))),
                            figures.stream().flatMap(name -> cells(which, name)),
                            Stream.of()))
                .collect(Collectors.joining()));
    figures.forEach(
        name ->
            AtomicFile.write(
                folder.resolve(name.replaceAll("[^\\w.-]", "_") + ".svg"),
                SweepPlot.of(this, name).svg()));
  }

  private Stream<String> cells(SweepSpec.Case which, String figure) {
    ConfidenceInterval interval = interval(which, figure);
    return Stream.of(
        cell(interval.mean()),
        cell(interval.half()),
        Integer.toString(samples(which, figure).length));
  }

  private static String cell(double value) {
    return Double.isFinite(value) ? Text.number(value) : "";
  }

  private static String line(
      Stream<String> keys, Stream<String> counts, Stream<String> figures, Stream<String> rest) {
    return Stream.of(keys, counts, figures, rest)
        .flatMap(cells -> cells)
        .map(Text::csvCell)
        .collect(Collectors.joining(",", "", "\n"));
  }

  private static long invalid(List<RunResult> some) {
    return some.stream().filter(run -> !run.isValid()).count();
  }

  /** Means and 95% intervals of some figures, or of the usual ones if none is named. */
  public String table(List<String> wanted) {
    List<String> figures =
        wanted.isEmpty() ? figures().stream().filter(this::isUsual).toList() : wanted;
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(spec.keys().stream(), figures.stream()).toList());
    for (SweepSpec.Case which : byCase.keySet()) {
      rows.add(
          Stream.concat(
                  spec.values(which).stream(),
                  figures.stream()
                      .map(name -> figures().contains(name) ? interval(which, name).text() : "-"))
              .toList());
    }
    int[] widths =
        IntStream.range(0, rows.getFirst().size())
            .map(i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0) + 2)
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(i -> Text.format("%-" + widths[i] + "s", Text.printable(row.get(i))))
                    .collect(Collectors.joining())
                    .stripTrailing())
        .collect(Collectors.joining("\n", "", "\n"));
  }

  /** What the reader of the table must know. */
  public List<String> warnings(List<String> wanted) {
    List<String> warnings = new ArrayList<>();
    wanted.stream()
        .filter(name -> !figures().contains(name))
        .forEach(name -> warnings.add("--figures: " + Text.unknown("figure", name, figures())));
    long degraded = trials.stream().filter(run -> run.verdict().equals("degraded")).count();
    if (invalid(trials) + degraded > 0) {
      warnings.add(
          Text.format(
              "of %s: %,d invalid and left out of the means, %,d degraded",
              Text.count(trials.size(), "run"), invalid(trials), degraded));
    }
    return warnings;
  }

  public void requireExpected() {
    List<RunResult> failed = trials.stream().filter(run -> !run.unmet().isEmpty()).toList();
    if (!failed.isEmpty()) {
      RunResult first = failed.getFirst();
      throw new RunFailedException(
          Text.format(
              "%,d of %,d runs were not as expected, such as %sseed %d: %s",
              failed.size(),
              trials.size(),
              spec.varied(first.which()).map(text -> text + ", ").collect(Collectors.joining()),
              first.seed(),
              String.join("; ", first.unmet())));
    }
  }
}
