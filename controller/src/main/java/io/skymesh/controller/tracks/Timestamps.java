package io.skymesh.controller.tracks;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Words;
import io.skymesh.core.units.Quantity;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Reads the times of track files: ISO 8601, which is UTC unless it has a zone, or seconds. */
final class Timestamps {
  /** The year 2200 in epoch seconds. Larger numbers are most likely milliseconds. */
  private static final long LATEST_S = 7_258_118_400L;

  private Timestamps() {}

  static boolean isNumber(String text) {
    return Quantity.NUMBER.matcher(text).matches();
  }

  /** Nanoseconds since 1970. A fault says what is wrong with the text, but not where it stands. */
  static long epochNs(String text) {
    BigDecimal seconds = isNumber(text) ? new BigDecimal(text) : isoSeconds(text);
    if (seconds.signum() < 0 || seconds.doubleValue() > LATEST_S) {
      throw new BadInputException(
          "time " + Words.quote(text) + " is not between 1970 and 2200; a number counts seconds");
    }
    return seconds.movePointRight(9).longValue();
  }

  private static BigDecimal isoSeconds(String text) {
    try {
      Instant instant =
          switch (DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.replaceFirst(" ", "T"), OffsetDateTime::from, LocalDateTime::from)) {
            case OffsetDateTime zoned -> zoned.toInstant();
            case Object local -> ((LocalDateTime) local).toInstant(ZoneOffset.UTC);
          };
      return BigDecimal.valueOf(instant.getEpochSecond())
          .add(BigDecimal.valueOf(instant.getNano(), 9));
    } catch (DateTimeException e) {
      throw new BadInputException(
          "time "
              + Words.quote(text)
              + " is neither like 2013-06-22T00:03:00Z nor a number of seconds");
    }
  }
}
