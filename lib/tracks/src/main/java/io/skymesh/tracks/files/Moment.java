package io.skymesh.tracks.files;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import io.skymesh.core.units.Quantity;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * A time that a user names.
 *
 * @param dated whether it counts from 1970, and not from the start of the tracks
 */
public record Moment(boolean dated, long ns) {
  /** Reads ISO 8601, seconds, or a span such as {@code 5min}. */
  public static Moment parse(String text) {
    return parse(text, ZoneOffset.UTC);
  }

  /** The same, with the zone of a date that has none. */
  public static Moment parse(String text, ZoneId zone) {
    try {
      if (text.matches("[\\d.]+ *[a-z]+")) {
        return new Moment(false, Times.ofSeconds(Quantity.TIME.parse(text) / Nanos.SECOND));
      }
      Calendar calendar = new Calendar(zone, null, false);
      long ns = new Times(calendar).epochNs(text, 1, Numbers.Mark.POINT);
      if (calendar.ambiguous() != null) {
        throw new BrokenRow(
            Text.quote(text)
                + " may have the day or the month first; write it like 2013-06-22T00:03:00Z");
      }
      return new Moment(!Quantity.NUMBER.matcher(text).matches() || ns > 1e18, ns);
    } catch (BrokenRow e) {
      throw new BadInputException(RunFailedException.describe(e));
    }
  }

  /** The time after a start, which is given since 1970. */
  public long after(long startNs) {
    return dated ? ns - startNs : ns;
  }
}
