package io.skymesh.runtime.sweep;

import static io.skymesh.report.page.PageResources.escape;
import static java.util.stream.Collectors.joining;

import io.skymesh.report.plot.Estimate;
import io.skymesh.report.plot.Measure;
import io.skymesh.report.plot.Numbers;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tables of a sweep's index page. */
final class IndexTables {
  private static final int DIGITS = ConfidenceInterval.DIGITS;

  private final SweepResults results;
  private final SweepSpec spec;
  private final Path folder;
  private final PairedDifferences differences;

  private record Difference(String figure, SweepSpec.Case sweepCase) {}

  IndexTables(SweepResults results, SweepFolder folder) {
    this.results = results;
    this.folder = folder.path();
    spec = results.spec;
    differences = new PairedDifferences(results, folder.baseline());
  }

  String means(String id, List<String> figures) {
    Map<String, Integer> digits =
        figures.stream().distinct().collect(Collectors.toMap(name -> name, results::digits));
    return Html.table(
        id,
        keyHeadings() + Html.heading("Valid runs") + figureHeadings(figures),
        spec.cases(),
        sweepCase ->
            keyCells(sweepCase)
                + validRuns(sweepCase)
                + figures.stream()
                    .map(
                        name ->
                            estimate(
                                results.estimate(sweepCase, name),
                                Measures.of(name),
                                digits.getOrDefault(name, DIGITS),
                                ""))
                    .collect(joining()));
  }

  private String validRuns(SweepSpec.Case sweepCase) {
    long valid = results.runsOf(sweepCase).stream().filter(RunResult::isValid).count();
    return Html.cell(valid < spec.seeds() ? "partial" : "number", valid + " of " + spec.seeds());
  }

  private String estimate(Estimate estimate, Measure measure, int digits, String sign) {
    boolean partial = estimate.count() < spec.seeds();
    return Html.cell(
        partial ? "partial" : "number",
        (estimate.isKnown() ? sign + Numbers.significant(estimate.mean(), digits) : "no value")
            + (estimate.degraded() ? Estimate.DEGRADED_SIGN : "")
            + (partial ? " " + Html.element("b", "n=" + estimate.count()) : "")
            + (estimate.hasInterval()
                ? Html.element(
                    "small",
                    Numbers.significant(measure.low(estimate), digits)
                        + " to "
                        + Numbers.significant(measure.high(estimate), digits))
                : ""));
  }

  /** Empty if no case has another to be compared with. */
  String differences(String id, List<String> figures) {
    List<Difference> rows =
        figures.stream()
            .flatMap(
                name -> differences.compared().stream().map(each -> new Difference(name, each)))
            .toList();
    return rows.isEmpty()
        ? ""
        : Html.table(
            id,
            Html.heading("Figure")
                + keyHeadings()
                + Html.heading("Difference")
                + Html.heading("95% interval"),
            rows,
            this::differenceCells);
  }

  private String differenceCells(Difference row) {
    Measure measure = Measures.of(row.figure());
    double range = measure.max() - measure.min();
    PairedDifferences.Comparison comparison = differences.compare(row.sweepCase(), row.figure());
    ConfidenceInterval difference = comparison.difference();
    return Html.cell("words", escape(measure.label()) + Html.element("code", row.figure()))
        + keyCells(row.sweepCase())
        + estimate(
            difference.estimate(comparison.degraded()),
            new Measure(measure.label(), -range, range),
            DIGITS,
            difference.mean() > 0 ? "+" : "")
        + Html.cell(PairedDifferences.conclusion(difference));
  }

  /** The runs that were not all they should be, with the reasons. */
  String problems(List<RunResult> runs) {
    return Html.table(
        "problems",
        Html.heading("Run") + Html.heading("What happened"),
        runs,
        run ->
            Html.cell(
                    "words",
                    Html.link(
                        report(run),
                        Stream.concat(spec.varied(run.sweepCase()), Stream.of("seed " + run.seed()))
                            .collect(joining(", "))))
                + Html.cell("words", problemsOf(run)));
  }

  private static String problemsOf(RunResult run) {
    String verdict =
        run.isValid() ? "Degraded, and counted in the means" : "Invalid, and left out of the means";
    return (run.isValid() && !run.isDegraded() ? "" : problem(verdict, run.reasons()))
        + (run.unmet().isEmpty() ? "" : problem("Failed its expectations", run.unmet()))
        + (run.failedTransfers().isEmpty() ? "" : problem("Failed transfer", run.failedTransfers()))
        + (run.resetGateways().isEmpty() ? "" : problem("Reset connections", run.resetGateways()));
  }

  private static String problem(String kind, List<String> reasons) {
    return "<div>"
        + Html.element("strong", kind)
        + escape((reasons.isEmpty() ? "" : ": ") + String.join("; ", reasons) + ".")
        + "</div>";
  }

  String runs(List<String> figures) {
    return Html.table(
        "runs",
        keyHeadings()
            + Html.heading("Seed")
            + Html.heading("Verdict on the host")
            + figureHeadings(figures),
        results.runs(),
        run ->
            keyCells(run.sweepCase())
                + Html.cell("number", Html.link(report(run), Integer.toString(run.seed())))
                + Html.cell(
                    run.isValid() ? "verdict" : "partial",
                    escape(
                        run.verdict() + (run.unmet().isEmpty() ? "" : ", failed its expectations")))
                + figures.stream()
                    .map(name -> Html.cell("number", Tables.cell(run.figure(name))))
                    .collect(joining()));
  }

  private String report(RunResult run) {
    return folder.relativize(run.folder().resolve("report.json")).toString();
  }

  private String keyHeadings() {
    return spec.keys().stream()
        .map(key -> Html.heading(KeyNames.capitalised(results.scenario.nameOf(key)), key))
        .collect(joining());
  }

  private String keyCells(SweepSpec.Case sweepCase) {
    List<String> keys = spec.keys();
    List<String> values = spec.values(sweepCase);
    return IntStream.range(0, keys.size())
        .mapToObj(i -> Html.cell(results.scenario.printedValue(keys.get(i), values.get(i))))
        .collect(joining());
  }

  private static String figureHeadings(List<String> figures) {
    return figures.stream()
        .map(name -> Html.heading(Measures.of(name).label(), name))
        .collect(joining());
  }
}
