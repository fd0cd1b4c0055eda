package io.skymesh.runtime.sweep;

import io.skymesh.core.Json;
import io.skymesh.core.units.Quantity;
import io.skymesh.report.Report;
import io.skymesh.report.figures.Figures;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a sweep, reduced to numbers.
 *
 * @param figures the values by name; a figure that the run could not measure is missing
 * @param flowHops the mean hops of each flow that delivered, by its ends and its place among the
 *     flows with those ends
 */
record RunResult(
    SweepSpec.Case sweepCase,
    int seed,
    Path folder,
    String verdict,
    List<String> unmet,
    Map<String, Double> figures,
    Map<String, Double> flowHops) {
  /** A line by which an app reports a measurement of its own. */
  private static final Pattern APP_FIGURE =
      Pattern.compile("figure ([A-Za-z]\\w{0,39}) (" + Quantity.NUMBER.pattern() + ")");

  /** Reads a run's folder. The result is null unless the folder has a complete report. */
  static @Nullable RunResult read(SweepSpec.Case sweepCase, int seed, Path folder) {
    try {
      Report report = Json.read(Files.readAllBytes(folder.resolve("report.json")), Report.class);
      if (report.incomplete()) {
        return null;
      }
      Map<String, Double> figures = new LinkedHashMap<>();
      Figures.all().forEach(figure -> figures.put(figure.key(), figure.valueIn(report)));
      report.counters().forEach((name, count) -> figures.put("counters." + name, (double) count));
      appFigures(folder.resolve("apps")).forEach((name, mean) -> figures.put("apps." + name, mean));
      figures.values().removeIf(value -> !Double.isFinite(value));
      return new RunResult(
          sweepCase,
          seed,
          folder,
          report.fidelity().verdict(),
          report.unmet(),
          figures,
          hopsByFlow(report.flows()));
    } catch (IOException _) {
      return null;
    }
  }

  /** A flow's index will not do, because the flows of apps are listed only if they sent. */
  static Map<String, Double> hopsByFlow(List<Report.FlowResult> flows) {
    Map<String, Integer> seen = new HashMap<>();
    Map<String, Double> hops = new LinkedHashMap<>();
    for (Report.FlowResult flow : flows) {
      String ends = String.join("\n", flow.kind(), flow.from(), flow.to());
      int place = seen.merge(ends, 1, Integer::sum);
      if (flow.delivered() > 0) {
        hops.put(ends + "\n" + place, flow.meanHops());
      }
    }
    return hops;
  }

  private static Map<String, Double> appFigures(Path apps) throws IOException {
    List<MatchResult> found = new ArrayList<>();
    for (File file :
        Objects.requireNonNullElse(
            apps.toFile().listFiles((_, name) -> name.endsWith(".out")), new File[0])) {
      try (Stream<String> lines = Files.lines(file.toPath(), StandardCharsets.ISO_8859_1)) {
        lines.map(APP_FIGURE::matcher).filter(Matcher::matches).forEach(found::add);
      }
    }
    return found.stream()
        .collect(
            Collectors.groupingBy(
                line -> line.group(1),
                TreeMap::new,
                Collectors.averagingDouble(line -> Double.parseDouble(line.group(2)))));
  }

  boolean isValid() {
    return !verdict.equals("invalid");
  }

  /** A figure's value, or NaN if it is missing. A protocol's counter that never counted is 0. */
  double figure(String name) {
    return figures.getOrDefault(name, name.startsWith("counters.") ? 0 : Double.NaN);
  }

  /**
   * This run's hops divided by the baseline's, averaged over the flows that deliver in both. An
   * invalid baseline gives no value.
   */
  double stretchOver(RunResult baseline) {
    return flowHops.entrySet().stream()
        .filter(_ -> baseline.isValid())
        .mapToDouble(
            flow -> flow.getValue() / baseline.flowHops.getOrDefault(flow.getKey(), Double.NaN))
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }
}
