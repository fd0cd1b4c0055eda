package io.skymesh.report.plot;

import io.skymesh.core.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the numbers of plots and their tables. */
public final class Numbers {
  static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  static final String SUPERSCRIPTS_AS_PLAIN = "0123456789-";

  /** As many as the CSV files have. Means that agree in these count as equal. */
  private static final int MAX_DIGITS = 9;

  private static final int MAX_TICK_DIGITS = 12;

  private Numbers() {}

  /**
   * The fewest significant digits, from {@code least} up, at which different means read differently
   * and none reads as the measure's maximum unless it is that.
   */
  public static int digitsToTellApart(Collection<Estimate> estimates, Measure measure, int least) {
    List<Double> values =
        Stream.concat(estimates.stream().map(Estimate::mean), Stream.of(measure.max()))
            .filter(Double::isFinite)
            .toList();
    long different = countDifferent(values, MAX_DIGITS);
    int digits = least;
    while (digits < MAX_DIGITS && countDifferent(values, digits) < different) {
      digits++;
    }
    return digits;
  }

  private static long countDifferent(List<Double> values, int digits) {
    return values.stream()
        .map(value -> round(value, digits).stripTrailingZeros())
        .distinct()
        .count();
  }

  /** Rounds to significant digits, but keeps all that stand before the point. */
  private static BigDecimal round(double value, int digits) {
    BigDecimal exact = BigDecimal.valueOf(value);
    BigDecimal rounded = exact.round(new MathContext(digits));
    int wholeDigits = rounded.precision() - rounded.scale();
    return exact.setScale(Math.max(digits - wholeDigits, 0), RoundingMode.HALF_UP);
  }

  /** Writes a value to some significant digits. An exact whole number gets no decimals. */
  public static String significant(double value, int digits) {
    return plain(
        value == Math.rint(value)
            ? BigDecimal.valueOf(value).stripTrailingZeros()
            : round(value, digits));
  }

  /** Writes the values of one axis in one notation, with no trailing zeros. */
  static List<String> labels(List<Double> values) {
    double largest = values.stream().mapToDouble(Math::abs).max().orElse(0);
    double smallest = values.stream().mapToDouble(Math::abs).filter(v -> v > 0).min().orElse(1);
    boolean powers = smallest < 1e-3 || largest >= 1e6;
    return values.stream()
        .map(value -> new BigDecimal(value, new MathContext(MAX_TICK_DIGITS)).stripTrailingZeros())
        .map(value -> powers && value.signum() != 0 ? scientific(value) : plain(value))
        .toList();
  }

  private static String plain(BigDecimal value) {
    return Text.format("%,." + Math.max(value.scale(), 0) + "f", value);
  }

  private static String scientific(BigDecimal value) {
    int exponent = value.precision() - value.scale() - 1;
    String factor = value.movePointLeft(exponent).stripTrailingZeros().toPlainString();
    if (exponent == 0) {
      return factor;
    }
    return (factor.equals("1") ? "" : factor + "×")
        + Integer.toString(exponent)
            .chars()
            .mapToObj(c -> String.valueOf(SUPERSCRIPTS.charAt(SUPERSCRIPTS_AS_PLAIN.indexOf(c))))
            .collect(Collectors.joining("", "10", ""));
  }
}
