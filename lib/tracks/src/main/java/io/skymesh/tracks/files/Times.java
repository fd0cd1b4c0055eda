package io.skymesh.tracks.files;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Reads the time of a report, which is a date or a number, as nanoseconds since 1970. */
final class Times {
  /** The year 2200. */
  static final long LATEST_S = 7_258_118_400L;

  /** A spreadsheet's day number for 1970-01-01. */
  static final int EXCEL_EPOCH = 25_569;

  private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d{1,5}E\\+(09|12)");
  private static final Pattern COMPACT = Pattern.compile("(19|20)\\d{10}(\\d\\d(\\.\\d+)?)?");

  private final Calendar calendar;
  private String lastText = "";
  private double lastUnitS;
  private long lastNs;

  Times(Calendar calendar) {
    this.calendar = calendar;
  }

  long epochNs(String text) {
    return epochNs(text, Double.NaN, Numbers.Mark.POINT);
  }

  /**
   * Reads a time.
   *
   * @param unitS what a number counts; if NaN, its size tells seconds from their thousandths and so
   *     on
   */
  long epochNs(String text, double unitS, Numbers.Mark mark) {
    if (text.isEmpty() || !text.equals(lastText) || Double.compare(unitS, lastUnitS) != 0) {
      boolean dated = text.indexOf(':') >= 0 || COMPACT.matcher(text).matches();
      String number = dated ? null : Numbers.plain(text, mark);
      lastNs =
          number == null ? calendar.epochNs(text) : counted(text, new BigDecimal(number), unitS);
      lastText = text;
      lastUnitS = unitS;
    }
    return lastNs;
  }

  private static long counted(String text, BigDecimal number, double unitS) {
    if (ROUNDED.matcher(text).matches()) {
      throw new BrokenRow(
          "time "
              + Text.quote(text)
              + " was rounded by a spreadsheet; save the column with all its digits");
    }
    double size = number.doubleValue();
    if (unitS == Field.DAY_S) {
      return ofSeconds(Math.rint((size - EXCEL_EPOCH) * Field.DAY_S * 1e3) / 1e3);
    }
    BigDecimal seconds =
        Double.isNaN(unitS)
            ? number.movePointLeft(size < 1e11 ? 0 : size < 1e14 ? 3 : size < 1e17 ? 6 : 9)
            : number.multiply(BigDecimal.valueOf(unitS));
    check(seconds.doubleValue());
    return seconds.movePointRight(9).longValue();
  }

  /** To the microsecond, which is all that a double holds of a date. */
  static long ofSeconds(double seconds) {
    check(seconds);
    return Math.round(seconds * 1e6) * Nanos.MICROSECOND;
  }

  /** Times of day do not say on which side of midnight they are. */
  static void checkSameDay(Series series, long timeNs) {
    double dayNs = Field.DAY_S * Nanos.SECOND;
    long lastNs = series.size() == 0 ? timeNs : series.timeNs(series.size() - 1);
    if (Math.max(timeNs, lastNs) < dayNs && Math.abs(timeNs - lastNs) > 0.9 * dayNs) {
      throw new BadInputException(
          "the times of day cross midnight, and have no date; add a column of dates");
    }
  }

  /** A time from the start of a model's run. */
  static long ofModel(double seconds) {
    Reports.check("the time in seconds", seconds, 0, Flights.MAX_MODEL_S);
    return ofSeconds(seconds);
  }

  private static void check(double seconds) {
    if (!(seconds >= 0 && seconds <= LATEST_S)) {
      throw new BrokenRow("a time of " + seconds + " s is not between 1970 and 2200");
    }
  }
}
