package io.skymesh.tracks.time;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.Text;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Reads the time of a report, which is a date or a number, as nanoseconds since 1970. */
public final class TimeParser {

  /** A spreadsheet's day number for 1970-01-01. */
  private static final int EXCEL_EPOCH = 25_569;

  private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d{1,5}E\\+(09|12)");
  private static final Pattern COMPACT = Pattern.compile("(19|20)\\d{10}(\\d\\d(\\.\\d+)?)?");

  private final DateParser dates;
  private String lastText = "";
  private double lastUnitS;
  private long lastNs;

  public TimeParser(DateParser dates) {
    this.dates = dates;
  }

  /**
   * Parses a time. Consecutive rows often share their time, so the last result is kept.
   *
   * @param unitS the unit of a number; if NaN, the number's size decides between s, ms, us and ns
   */
  public long epochNs(String text, double unitS, NumberParser.DecimalMark mark) {
    if (text.isEmpty() || !text.equals(lastText) || Double.compare(unitS, lastUnitS) != 0) {
      boolean dated = text.indexOf(':') >= 0 || COMPACT.matcher(text).matches();
      String number = dated ? null : NumberParser.normalise(text, mark);
      lastNs =
          number == null ? dates.epochNs(text) : numberToNs(text, new BigDecimal(number), unitS);
      lastText = text;
      lastUnitS = unitS;
    }
    return lastNs;
  }

  private static long numberToNs(String text, BigDecimal number, double unitS) {
    if (ROUNDED.matcher(text).matches()) {
      throw new BrokenRowException(
          "time "
              + Text.quote(text)
              + " was rounded by a spreadsheet; save the column with all its digits");
    }
    double size = number.doubleValue();
    if (unitS == ReportValues.DAY_S) {
      return ReportValues.epochNs(Math.rint((size - EXCEL_EPOCH) * ReportValues.DAY_S * 1e3) / 1e3);
    }
    BigDecimal seconds =
        Double.isNaN(unitS)
            ? number.movePointLeft(size < 1e11 ? 0 : size < 1e14 ? 3 : size < 1e17 ? 6 : 9)
            : number.multiply(BigDecimal.valueOf(unitS));
    ReportValues.checkEpochSeconds(seconds.doubleValue());
    return seconds.movePointRight(9).longValue();
  }
}
