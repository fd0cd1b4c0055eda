package io.skymesh.api.tracks;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses numbers as people and spreadsheets write them. A text that is no number causes a {@link
 * BrokenRowException}, whose message starts with the parameter {@code what}.
 */
public final class NumberParser {
  private static final int MAX_LENGTH = 64;
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
  private static final Pattern SPACE_GROUPS =
      Pattern.compile("(?<=\\d)[\\h'\u2019](?=\\d{3}(?!\\d))");
  private static final Pattern MISSING = Pattern.compile("(?i)|-+|#?n/?a|nan|null|none|\\\\N");
  private static final String PART = "(\\d{1,3}(?:[.,]\\d{1,20})?)";
  private static final Pattern DEGREES =
      Pattern.compile(
          "([NSEW+-]?)\\h*"
              + PART
              + "(?:[\u00b0\u00ba:\\h]+"
              + PART
              + "(?:['\u2032:\\h]+"
              + PART
              + ")?)?[\u00b0\u00ba'\"\u2032\u2033\\h]*([NSEW]?)");

  /**
   * The decimal mark of a file, which decides whether 1,500 is one and a half or fifteen hundred.
   */
  public enum DecimalMark {
    POINT,
    COMMA,
    /** The format has whole numbers only. */
    NEITHER,
    UNKNOWN
  }

  private NumberParser() {}

  /** Removes white space from both ends of a text, including no-break spaces. */
  public static String strip(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\u200b'));
  }

  /** Whether a text stands for a missing value, as an empty text, "n/a" and "null" do. */
  public static boolean isMissing(String text) {
    return text.length() <= 4 && MISSING.matcher(text).matches();
  }

  /** Parses a number whose decimal mark is a point. */
  public static double parse(String what, String text) {
    return parse(what, text, DecimalMark.POINT);
  }

  public static double parse(String what, String text, DecimalMark mark) {
    String normalised = normalise(text, mark);
    double value = normalised == null ? Double.NaN : Double.parseDouble(normalised);
    if (!Double.isFinite(value)) {
      throw new BrokenRowException(what + " " + Text.quote(text) + " is not a number such as 12.5");
    }
    return value;
  }

  /** Rewrites a number as Java writes it. The result is null if the text is not a number. */
  public static @Nullable String normalise(String text, DecimalMark mark) {
    if (text.length() > MAX_LENGTH) {
      return null;
    }
    if (isSimple(text) && (mark == DecimalMark.POINT || text.indexOf('.') < 0)) {
      return text;
    }
    String bare = SPACE_GROUPS.matcher(text.replace('\u2212', '-')).replaceAll("");
    if (mark == DecimalMark.UNKNOWN && bare.matches("[+-]?[1-9]\\d{0,2}[.,]\\d{3}")) {
      throw new BadInputException(
          Text.quote(text)
              + " may have decimals or a thousands separator, and the positions do not show which;"
              + " save the file with commas between cells");
    }
    if (mark != DecimalMark.POINT && POINT_GROUPS.matcher(bare).matches()) {
      bare = bare.replace(".", "");
    } else if (mark != DecimalMark.COMMA && COMMA_GROUPS.matcher(bare).matches()) {
      bare = bare.replace(",", "");
    }
    bare = bare.replace(',', '.');
    return Quantity.NUMBER.matcher(bare).matches() ? bare : null;
  }

  private static boolean isSimple(String text) {
    int digits = 0;
    int points = 0;
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.') {
        points++;
      } else if (c >= '0' && c <= '9') {
        digits++;
      } else {
        return false;
      }
    }
    return digits > 0 && points < 2;
  }

  /**
   * Parses a latitude or longitude, which may have minutes, seconds and a hemisphere.
   *
   * @param hemispheres the letters of the positive and the negative hemisphere, such as "NS"
   */
  public static double parseDegrees(String what, String text, String hemispheres) {
    if (text.length() <= MAX_LENGTH && isSimple(text)) {
      return Double.parseDouble(text);
    }
    Matcher parts = DEGREES.matcher(text.toUpperCase(Locale.ROOT).replace('\u2212', '-'));
    if (text.length() > MAX_LENGTH || !parts.matches()) {
      return parse(what, text.replace(',', '.'));
    }
    String side = parts.group(1) + parts.group(5);
    double degrees = 0;
    boolean valid = side.length() < 2 && (hemispheres + "+-").contains(side);
    for (int i = 0; i < 3 && parts.group(2 + i) != null; i++) {
      double part = Double.parseDouble(parts.group(2 + i).replace(',', '.'));
      valid &= i == 0 || part < 60;
      degrees += part / Math.pow(60, i);
    }
    if (!valid) {
      throw new BrokenRowException(
          what
              + " "
              + Text.quote(text)
              + " is not an angle such as 12.5 or 12\u00b030'"
              + hemispheres.charAt(0));
    }
    return side.equals("-") || side.equals(hemispheres.substring(1)) ? -degrees : degrees;
  }
}
