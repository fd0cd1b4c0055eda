package io.skymesh.runtime.sweep;

import static io.skymesh.runtime.sweep.Tables.cell;
import static io.skymesh.runtime.sweep.Tables.csvLine;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The CSV files of a sweep's runs and means. Scripts rely on their columns. */
final class SweepCsv {
  static final String RUNS = "runs.csv";
  static final String SUMMARY = "summary.csv";
  static final String DIFFERENCES = "differences.csv";

  private final SweepResults results;
  private final SweepSpec spec;

  SweepCsv(SweepResults results) {
    this.results = results;
    spec = results.spec;
  }

  String runs(Path folder) {
    List<String> leading = results.leadingFigures();
    List<String> trailing = results.trailingFigures();
    StringBuilder text =
        new StringBuilder(
            csvLine(
                List.of(
                    spec.keys(),
                    List.of("seed", "verdict"),
                    leading,
                    List.of("folder"),
                    trailing)));
    for (RunResult run : results.runs()) {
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

  String summary() {
    List<String> figures = results.figures();
    StringBuilder text =
        new StringBuilder(
            csvLine(
                List.of(
                    spec.keys(),
                    List.of("runs", "invalid"),
                    figures.stream()
                        .flatMap(name -> Stream.of(name, name + "_ci95", name + "_n"))
                        .toList())));
    for (SweepSpec.Case sweepCase : spec.cases()) {
      text.append(
          csvLine(
              List.of(
                  spec.values(sweepCase),
                  List.of(
                      Integer.toString(spec.seeds()),
                      Long.toString(SweepResults.invalid(results.runsOf(sweepCase)))),
                  figures.stream().flatMap(name -> cells(sweepCase, name)).toList())));
    }
    return text.toString();
  }

  private Stream<String> cells(SweepSpec.Case sweepCase, String figure) {
    ConfidenceInterval interval = results.interval(sweepCase, figure);
    return Stream.of(
        cell(interval.mean()), cell(interval.halfWidth()), Integer.toString(interval.count()));
  }
}
