package io.skymesh.runtime.sweep;

import io.skymesh.core.units.Quantity;
import io.skymesh.report.plot.Steps;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A key's values as numbers in one unit, which is one of those that the user wrote.
 *
 * @param unit as it is printed, such as "kbit/s"; empty for plain numbers
 */
record Quantities(List<Double> values, String unit) {
  private static final Pattern WITH_UNIT =
      Pattern.compile("(" + Quantity.NUMBER.pattern() + ")\\h*([A-Za-z/]*)");

  /** A conversion, such as from nautical miles to feet, can give endless digits. */
  private static final MathContext CONVERTED = new MathContext(6);

  private static final double TWO_DECADES = 100;

  private static final Map<String, String> PRINTED_UNITS =
      Map.of(
          "bps", "bit/s",
          "kbps", "kbit/s",
          "Mbps", "Mbit/s",
          "Gbps", "Gbit/s",
          "us", "µs",
          "B", "bytes",
          "deg", "degrees",
          "deg/s", "degrees/s");

  /** Empty unless all the texts are plain numbers, or all are quantities of one kind. */
  static Optional<Quantities> of(List<String> texts) {
    List<Matcher> parts = texts.stream().map(WITH_UNIT::matcher).filter(Matcher::matches).toList();
    if (parts.size() < texts.size()) {
      return Optional.empty();
    }
    List<String> units = parts.stream().map(part -> part.group(2)).toList();
    List<Double> written = parts.stream().map(part -> Double.parseDouble(part.group(1))).toList();
    Optional<Quantities> read =
        units.stream().allMatch(String::isEmpty)
            ? Optional.of(new Quantities(written, ""))
            : Stream.of(Quantity.values())
                .filter(kind -> kind.units().containsAll(units))
                .findFirst()
                .map(kind -> inOneUnit(kind, texts, written, units));
    // Adding 0 turns -0 into 0, which would otherwise count as another value.
    return read.filter(each -> each.values.stream().allMatch(Double::isFinite))
        .map(each -> new Quantities(each.values.stream().map(v -> v + 0.0).toList(), each.unit));
  }

  private static Quantities inOneUnit(
      Quantity kind, List<String> texts, List<Double> written, List<String> units) {
    List<String> distinct = units.reversed().stream().distinct().toList();
    if (distinct.size() == 1) {
      return new Quantities(written, printed(units.getFirst()));
    }
    // Watts are no multiple of the base unit of power, which is logarithmic.
    List<String> candidates = kind == Quantity.POWER ? List.of("dBm") : distinct;
    // The fewest digits keep 20s beside 1min from becoming 0.333333 min.
    String unit =
        Collections.min(
            candidates,
            Comparator.<String>comparingInt(each -> digits(converted(kind, texts, each)))
                .thenComparingInt(each -> -Collections.frequency(units, each)));
    return new Quantities(converted(kind, texts, unit), printed(unit));
  }

  private static List<Double> converted(Quantity kind, List<String> texts, String unit) {
    return texts.stream()
        .map(text -> kind.parse(text) / kind.parse("1" + unit))
        .map(
            value ->
                Double.isFinite(value) ? new BigDecimal(value, CONVERTED).doubleValue() : value)
        .toList();
  }

  private static int digits(List<Double> values) {
    return values.stream()
        .filter(Double::isFinite)
        .mapToInt(value -> BigDecimal.valueOf(value).stripTrailingZeros().precision())
        .sum();
  }

  private static String printed(String unit) {
    return PRINTED_UNITS.getOrDefault(unit, unit);
  }

  /** One value as it is printed: "10kbps" is "10 kbit/s". Other text stays as it is. */
  static String printedValue(String text) {
    Matcher parts = WITH_UNIT.matcher(text);
    return parts.matches() && of(List.of(text)).isPresent()
        ? (parts.group(1) + " " + printed(parts.group(2))).strip()
        : text;
  }

  boolean areDistinct() {
    return values.stream().distinct().count() == values.size();
  }

  /**
   * The values as a row of an axis. Its title has the unit, as in "Range (km)", unless the values
   * were written in several units and span decades. Each tick then keeps its own unit.
   *
   * @param texts those from which the values were read
   */
  Steps.Row row(String name, List<String> texts) {
    String title = KeyNames.capitalised(name);
    List<String> printed = texts.stream().map(Quantities::printedValue).toList();
    long units =
        printed.stream().map(each -> each.substring(each.indexOf(' ') + 1)).distinct().count();
    if (unit.isEmpty()) {
      return new Steps.Row(title, values);
    }
    return units > 1 && spansDecades()
        ? new Steps.Row(title, values, printed)
        : new Steps.Row(title + " (" + unit + ")", values);
  }

  /** Decibels are logarithms already. */
  private boolean spansDecades() {
    DoubleSummaryStatistics sizes =
        values.stream().mapToDouble(Math::abs).filter(size -> size > 0).summaryStatistics();
    return !unit.startsWith("dB") && sizes.getMax() >= TWO_DECADES * sizes.getMin();
  }
}
