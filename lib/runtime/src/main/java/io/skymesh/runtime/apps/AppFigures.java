package io.skymesh.runtime.apps;

import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import io.skymesh.report.figures.Findings;
import io.skymesh.scenario.Expectation;
import java.io.IOException;
import java.io.InputStream;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the figures that apps print, as lines of the form {@code figure NAME VALUE}. */
final class AppFigures {

  private static final int MAX_LINE_LENGTH = 200;
  private static final Pattern FIGURE =
      Pattern.compile(
          "figure\\h+("
              + Expectation.APP_FIGURE_NAME
              + ")\\h+("
              + Quantity.NUMBER.pattern()
              + ")\\s*");

  /** Any attempt at a figure, also one such as "figure p99Ms nan" or "figure p99Ms 50 ms". */
  private static final Pattern ATTEMPT =
      Pattern.compile("figure\\h+(" + Expectation.APP_FIGURE_NAME + ")(\\s.*)?", Pattern.DOTALL);

  private final Map<String, DoubleSummaryStatistics> values = new TreeMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  /** Reads one app's output, which may be of any size and need not be text. */
  void read(InputStream output) throws IOException {
    StringBuilder line = new StringBuilder();
    byte[] buffer = new byte[64 << 10];
    for (int read; (read = output.read(buffer)) > 0; ) {
      for (int at = 0; at < read; at++) {
        if (buffer[at] == '\n') {
          take(line);
        } else if (line.length() <= MAX_LINE_LENGTH) {
          line.append((char) (buffer[at] & 0xff));
        }
      }
    }
    take(line);
  }

  private void take(StringBuilder line) {
    Matcher figure = line.indexOf("figure") == 0 ? ATTEMPT.matcher(line.toString()) : null;
    if (figure != null && figure.matches()) {
      Matcher whole = FIGURE.matcher(line);
      add(
          figure.group(1),
          line.length() <= MAX_LINE_LENGTH && whole.matches()
              ? Double.parseDouble(whole.group(2))
              : Double.NaN);
    }
    line.setLength(0);
  }

  private void add(String name, double value) {
    if (values.size() == Findings.MAX_APP_FIGURES && !values.containsKey(name)) {
      warnings.add(
          "the apps print over "
              + Findings.MAX_APP_FIGURES
              + " different figures, and the later ones are left out");
      return;
    }
    if (!Double.isFinite(value)) {
      warnings.add(
          "an app printed the figure "
              + name
              + " without a plain number, so that figure has no value");
    }
    values.computeIfAbsent(name, _ -> new DoubleSummaryStatistics()).accept(value);
  }

  /** The mean of each figure's values, by the figure's key. */
  Map<String, Double> means() {
    Map<String, Double> means = new TreeMap<>();
    values.forEach((name, all) -> means.put(Expectation.APP_PREFIX + name, all.getAverage()));
    means.values().removeIf(mean -> !Double.isFinite(mean));
    return means;
  }

  /** Warns if a figure's mean is within its limits, although one of its values is not. */
  void compareWith(Expectation.Within limits) {
    values.forEach(
        (name, all) -> {
          double worst = all.getMax() > limits.max() ? all.getMax() : all.getMin();
          if (limits.figure().equals(Expectation.APP_PREFIX + name)
              && all.getAverage() >= limits.min()
              && all.getAverage() <= limits.max()
              && (worst > limits.max() || worst < limits.min())) {
            warnings.add(
                Text.format(
                    "%s is within its limits only as the mean of %d values, of which one is %s;"
                        + " give each value its own name to limit each",
                    limits.figure(), all.getCount(), Text.number(worst)));
          }
        });
  }

  Set<String> warnings() {
    return warnings;
  }
}
