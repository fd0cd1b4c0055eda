package io.skymesh.tracks.time;

import io.skymesh.api.tracks.BrokenRowException;
import io.skymesh.api.tracks.ReportValues;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import io.skymesh.core.time.Nanos;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses dates with times of day. Whether 03/04 has the day first is decided once for all the files
 * of an import, by the option {@code dates} or else by the first unambiguous date.
 */
public final class DateParser {
  private static final Pattern BASIC =
      Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)[T _]?(\\d\\d)(\\d\\d)(\\d\\d)?");
  private static final Pattern WITH_TIME =
      Pattern.compile(
          "(?<date>.*?)[T\\h,_]*(?<h>\\d{1,2}):(?<m>\\d\\d)(?::(?<s>\\d\\d)(?:[.,](?<f>\\d{1,12}))?)?"
              + "\\h*(?:(?<half>[AP])\\.?M\\.?)?\\h*(?<zone>[^\\[]*)(?:\\[.*])?");
  private static final Pattern OFFSET =
      Pattern.compile("Z|UTC|GMT|(?:UTC|GMT)?([+-]\\d\\d?(?::?\\d\\d)?)(?: UTC)?");
  private static final Pattern WEEKDAY =
      Pattern.compile("^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,?\\h*");
  private static final Pattern DATE =
      Pattern.compile("(\\w{1,9})([-/.\\h])\\h*(\\w{1,9})[-/.,\\h]+(\\d{1,4})");
  private static final List<String> MONTHS =
      List.of("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC");
  private static final Map<String, Integer> ZONE_HOURS =
      Map.of(
          "CET", 1, "CEST", 2, "EST", -5, "EDT", -4, "CDT", -5, "MST", -7, "MDT", -6, "PST", -8,
          "PDT", -7);

  /** Which comes first in a date that ends with the year. */
  public enum Order {
    DMY,
    MDY
  }

  /** Earlier dates were read month first, and a later date shows that the day comes first. */
  public static final class DayFirstException extends RuntimeException {}

  private final ZoneId zone;
  private @Nullable Order order;
  private @Nullable String firstAmbiguous;
  private String lastDateText = "";
  private LocalDate lastDate = LocalDate.EPOCH;
  private final boolean orderFromUser;

  /**
   * Makes a parser.
   *
   * @param orderFromUser whether the user gave the order, which then also applies to dates with
   *     dots
   */
  public DateParser(ZoneId zone, @Nullable Order order, boolean orderFromUser) {
    this.orderFromUser = orderFromUser;
    this.zone = zone;
    this.order = order;
  }

  /** A date that was read although its order is still undecided, or null if there is none. */
  public @Nullable String ambiguousDate() {
    return order == null ? firstAmbiguous : null;
  }

  /** Parses a text into nanoseconds since 1970. A time without a date falls on 1 January 1970. */
  long epochNs(String text) {
    try {
      if (text.length() > 80) {
        throw new DateTimeException("too long");
      }
      String upper =
          BASIC
              .matcher(text.toUpperCase(Locale.ROOT))
              .replaceFirst(
                  basic -> basic.group(6) == null ? "$1-$2-$3 $4:$5" : "$1-$2-$3 $4:$5:$6");
      Matcher parts = WITH_TIME.matcher(upper);
      if (!parts.matches()) {
        return epochNs(date(upper).atStartOfDay(), zone);
      }
      LocalTime time = timeOfDay(parts);
      String zoneText = parts.group("zone");
      if (!parts.group("date").isEmpty()) {
        return epochNs(date(parts.group("date")).atTime(time), zone(zoneText));
      }
      return time.minusSeconds(
              zoneText.isEmpty()
                  ? 0
                  : zone(zoneText).getRules().getOffset(Instant.EPOCH).getTotalSeconds())
          .toNanoOfDay();
    } catch (DateTimeException | NumberFormatException e) {
      if (text.matches("\\d\\d:\\d\\d[.,]\\d")) {
        throw new BrokenRowException(
            "time "
                + Text.quote(text)
                + " has lost its date and hour in a spreadsheet; save the column with them");
      }
      throw new BrokenRowException(
          "time "
              + Text.quote(text)
              + " is neither like 2013-06-22T00:03:00Z nor a number of seconds");
    }
  }

  private static long epochNs(LocalDateTime local, ZoneId localZone) {
    if (localZone.getRules().getTransition(local) != null) {
      throw new BrokenRowException(
          "time "
              + local
              + " comes twice or never in "
              + localZone
              + ", as the clocks change; give 'zone' as an offset, such as +02:00");
    }
    long seconds = local.atZone(localZone).toEpochSecond();
    if (seconds < 0 || seconds > ReportValues.MAX_DATE_S) {
      throw new BrokenRowException("time " + local + " is not between 1970 and 2200");
    }
    return seconds * Nanos.SECOND + local.toLocalTime().toNanoOfDay() % Nanos.SECOND;
  }

  private static LocalTime timeOfDay(Matcher parts) {
    int hour = Integer.parseInt(parts.group("h"));
    String half = parts.group("half");
    if (half != null) {
      hour = hour > 12 ? -1 : hour % 12 + (half.equals("P") ? 12 : 0);
    }
    String fraction = Objects.requireNonNullElse(parts.group("f"), "") + "000000000";
    return LocalTime.of(
        hour,
        Integer.parseInt(parts.group("m")),
        Integer.parseInt(Objects.requireNonNullElse(parts.group("s"), "0")),
        Integer.parseInt(fraction, 0, 9, 10));
  }

  private ZoneId zone(String text) {
    if (text.isEmpty()) {
      return zone;
    }
    if (ZONE_HOURS.containsKey(text)) {
      return ZoneOffset.ofHours(ZONE_HOURS.get(text));
    }
    Matcher offset = OFFSET.matcher(text);
    if (!offset.matches()) {
      throw new DateTimeException("unknown zone");
    }
    return offset.group(1) == null
        ? ZoneOffset.UTC
        : ZoneOffset.of(offset.group(1).replaceFirst("^(.)(\\d):", "$10$2:"));
  }

  private LocalDate date(String text) {
    if (text.isEmpty() || !text.equals(lastDateText)) {
      Matcher parts = DATE.matcher(WEEKDAY.matcher(text).replaceFirst(""));
      if (!parts.matches()) {
        throw new DateTimeException("not a date");
      }
      lastDate = date(parts.group(1), parts.group(3), parts.group(4), parts.group(2));
      lastDateText = text;
    }
    return lastDate;
  }

  private LocalDate date(String first, String second, String third, String separator) {
    if (first.matches("\\d{4}")) {
      return LocalDate.of(Integer.parseInt(first), month(second), Integer.parseInt(third));
    }
    if (separator.equals("-")
        && third.length() <= 2
        && !orderFromUser
        && (first + second).matches("\\d+")) {
      throw new BadInputException(
          "the date "
              + String.join("-", first, second, third)
              + " may have the year first or last; write it with four digits, or if it is last,"
              + " give 'dates' as dmy or mdy");
    }
    int year = Integer.parseInt(third);
    year += third.length() > 2 ? 0 : year < 70 ? 2000 : 1900;
    boolean dayFirst =
        first.matches("\\d+")
            && (!second.matches("\\d+")
                || (separator.equals(".") && !orderFromUser)
                || isDayFirst(first, second, third));
    return dayFirst
        ? LocalDate.of(year, month(second), Integer.parseInt(first))
        : LocalDate.of(year, month(first), Integer.parseInt(second));
  }

  private boolean isDayFirst(String first, String second, String year) {
    int a = Integer.parseInt(first);
    int b = Integer.parseInt(second);
    if (order == null && Math.min(a, b) <= 12 && Math.max(a, b) <= 31 && a != b) {
      if (Math.max(a, b) <= 12) {
        firstAmbiguous =
            firstAmbiguous == null ? first + "/" + second + "/" + year : firstAmbiguous;
      } else if (a > b && firstAmbiguous != null) {
        throw new DayFirstException();
      } else {
        order = a > b ? Order.DMY : Order.MDY;
      }
    }
    if ((order == Order.DMY ? b : a) > 12 && Math.min(a, b) <= 12 && order != null) {
      throw new BrokenRowException(
          "the date "
              + first
              + "/"
              + second
              + "/"
              + year
              + " cannot have the "
              + (order == Order.DMY ? "day" : "month")
              + " first, as the others do");
    }
    return order == Order.DMY;
  }

  private static int month(String text) {
    return text.matches("[A-Z]{3,}")
        ? MONTHS.indexOf(text.substring(0, 3)) + 1
        : Integer.parseInt(text);
  }
}
