package io.skymesh.tracks.time;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.NumberParser;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * A time that a user gives in an option, such as {@code from} or {@code --at}.
 *
 * @param isDate whether the time counts from 1970 instead of from the start of the tracks
 */
public record TimeArgument(boolean isDate, long ns) {
  /** Reads ISO 8601, seconds, or a span such as {@code 5min}. */
  public static TimeArgument parse(String text) {
    return parse(text, ZoneOffset.UTC);
  }

  /** Does the same, with a zone for a date that states none. */
  public static TimeArgument parse(String text, ZoneId zone) {
    try {
      if (text.matches("[\\d.]+ *[a-z]+")) {
        return new TimeArgument(
            false, ReportValues.epochNs(Quantity.TIME.parse(text) / Nanos.SECOND));
      }
      DateParser dates = new DateParser(zone, null, false);
      long ns = new TimeParser(dates).epochNs(text, 1, NumberParser.DecimalMark.POINT);
      if (dates.ambiguousDate() != null) {
        throw new BrokenRowException(
            Text.quote(text)
                + " may have the day or the month first; write it like 2013-06-22T00:03:00Z");
      }
      return new TimeArgument(!Quantity.NUMBER.matcher(text).matches() || ns > 1e18, ns);
    } catch (BrokenRowException e) {
      throw new BadInputException(RunFailedException.describe(e));
    }
  }

  /** The nanoseconds from a start, which counts from 1970, to this time. */
  public long sinceNs(long startNs) {
    return isDate ? ns - startNs : ns;
  }
}
