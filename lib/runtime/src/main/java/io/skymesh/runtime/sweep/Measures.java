package io.skymesh.runtime.sweep;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import io.skymesh.report.figures.Figure;
import io.skymesh.report.figures.Figures;
import io.skymesh.report.plot.Measure;
import io.skymesh.scenario.Expectation;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives any figure of a sweep its name, its unit and its possible values. */
final class Measures {
  /** The endings that give an app's figure a unit, as in {@code expect}. */
  private static final Map<String, String> APP_UNITS =
      Map.of("S", "s", "Ms", "ms", "Us", "µs", "Bps", "bit/s", "Bytes", "bytes");

  private static final Pattern WITH_APP_UNIT =
      Pattern.compile("(.*[a-z0-9])(" + String.join("|", APP_UNITS.keySet()) + ")");

  private Measures() {}

  static Measure of(String figure) {
    return Figures.find(figure).map(Measures::ofDeclared).orElseGet(() -> ofOther(figure));
  }

  /** Only a ratio has a true maximum. That of any other figure is just a limit for input. */
  private static Measure ofDeclared(Figure figure) {
    return new Measure(figure.label(), figure.min(), figure.max() == 1 ? 1 : POSITIVE_INFINITY);
  }

  private static Measure ofOther(String figure) {
    if (figure.equals(Expectation.HOP_STRETCH)) {
      return new Measure("Hop stretch (hops per hop of the shortest path)", 0, POSITIVE_INFINITY);
    }
    String name = figure.substring(figure.indexOf('.') + 1);
    if (figure.startsWith(Expectation.COUNTER_PREFIX)) {
      return new Measure("Protocol counter " + name + " (count)", 0, POSITIVE_INFINITY);
    }
    Matcher unit = WITH_APP_UNIT.matcher(name);
    return new Measure(
        "App figure "
            + (unit.matches() ? unit.group(1) + " (" + APP_UNITS.get(unit.group(2)) + ")" : name),
        NEGATIVE_INFINITY,
        POSITIVE_INFINITY);
  }
}
