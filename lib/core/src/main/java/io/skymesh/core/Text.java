package io.skymesh.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Formats numbers, lists and users' own text for messages and result files. */
public final class Text {
  private static final int MAX_QUOTE_LENGTH = 80;
  private static final int MAX_NAMES_LISTED = 40;

  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}]");

  private Text() {}

  /**
   * Puts a user's text in quotes, shortens it, and removes the characters that a terminal would
   * obey.
   */
  public static String quote(String text) {
    String shown =
        text.length() > MAX_QUOTE_LENGTH ? text.substring(0, MAX_QUOTE_LENGTH) + "..." : text;
    return "'" + printable(shown) + "'";
  }

  public static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll("?");
  }

  /**
   * Says that a name is unknown, and suggests the nearest valid one. If there are few valid names,
   * the message lists them all.
   */
  public static String unknown(String kind, String name, Collection<String> valid) {
    String typed = name.substring(0, Math.min(name.length(), MAX_QUOTE_LENGTH));
    String nearest =
        valid.stream()
            .min(Comparator.comparingInt(candidate -> editDistance(typed, candidate)))
            .map(best -> "; did you mean " + quote(best) + "?")
            .orElse("");
    boolean listed = valid.size() > 1 && valid.size() <= MAX_NAMES_LISTED;
    return "unknown "
        + kind
        + " "
        + quote(name)
        + nearest
        + (listed ? " (valid: " + String.join(", ", valid) + ")" : "");
  }

  /**
   * Escapes a user's text for a CSV cell. A leading apostrophe keeps a spreadsheet from reading the
   * text as a formula.
   */
  public static String csvCell(String text) {
    String safe =
        text.matches("(?s)\\s*[=+@-].*") && !text.matches("[+-]?[\\d.]+") ? "'" + text : text;
    return safe.matches("(?s).*[\",;\n].*") ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  /** Formats the same way in every locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** Formats a number to nine significant digits, with no exponent and no trailing zeros. */
  public static String number(double value) {
    return new BigDecimal(value, new MathContext(9)).stripTrailingZeros().toPlainString();
  }

  /** Counts a noun, as in "1 node" or "2,246 nodes". */
  public static String count(long n, String noun) {
    return format("%,d %s%s", n, noun, n == 1 ? "" : "s");
  }

  /** Lists items, as in "a, b and c". Past the limit it gives "a, b and 7 more". */
  public static String list(List<String> items, int max) {
    int named = Math.min(items.size() - 1, max);
    if (named < 1) {
      return String.join("", items);
    }
    return String.join(", ", items.subList(0, named))
        + " and "
        + (named == items.size() - 1 ? items.getLast() : format("%,d more", items.size() - named));
  }

  /** Formats a time, as in "60 s" or "0.25 s". */
  public static String seconds(long ns) {
    return BigDecimal.valueOf(ns, 9).stripTrailingZeros().toPlainString() + " s";
  }

  private static int editDistance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }

  /**
   * Formats a percentage. It is rounded down, so that 100% appears only if nothing is missing. A
   * share of nothing is "n/a".
   */
  public static String percent(long part, long whole) {
    return whole == 0
        ? "n/a"
        : BigDecimal.valueOf(part)
                .movePointRight(2)
                .divide(BigDecimal.valueOf(whole), 2, RoundingMode.DOWN)
            + "%";
  }

  /** Formats a share from 0 to 1 as {@link #percent(long, long)} does. NaN gives "n/a". */
  public static String percent(double share) {
    return Double.isNaN(share)
        ? percent(0, 0)
        : BigDecimal.valueOf(share).movePointRight(2).setScale(2, RoundingMode.DOWN) + "%";
  }

  /** Gives a rate with four digits and a unit that a scenario accepts, as in "86.56 kbit/s". */
  public static String bitRate(double bitsPerS) {
    BigDecimal rounded = new BigDecimal(bitsPerS, new MathContext(4));
    int thousands = Math.clamp((rounded.precision() - rounded.scale() - 1) / 3, 0, 3);
    return rounded.movePointLeft(3 * thousands).stripTrailingZeros().toPlainString()
        + List.of(" bit/s", " kbit/s", " Mbit/s", " Gbit/s").get(thousands);
  }
}
