package io.skymesh.tracks.files;

import io.skymesh.api.mobility.FlatFrame;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How track files are read, the same for a scenario and for the command line.
 *
 * @param altM for aircraft that report none, and what flat heights count from
 * @param speedMps for routes without times; NaN if it was not given
 * @param gapNs the longest silence within a flight; 0 for the format's own
 */
public record ImportOptions(
    boolean flags,
    FlatFrame origin,
    @Nullable Format format,
    ColumnMap columns,
    Calendar.@Nullable Order dates,
    ZoneId zone,
    boolean strict,
    double altM,
    double speedMps,
    long gapNs,
    double maxSpeedMps,
    long reckonNs,
    long shiftNs,
    String prefix,
    Selection selection) {

  /** The keys of a scenario. A flag is the same with hyphens. */
  public static final List<String> KEYS =
      List.of(
          "format",
          "columns",
          "dates",
          "zone",
          "strict",
          "alt",
          "speed",
          "gap",
          "maxSpeed",
          "reckon",
          "shift",
          "prefix",
          "from",
          "to",
          "area",
          "minAlt",
          "generalAviation",
          "sample");

  /**
   * What the user wrote, by key.
   *
   * @param fault makes the complaint for a key and a cause
   */
  public record Given(
      Map<String, String> texts,
      boolean flags,
      BiFunction<String, String, BadInputException> fault) {
    public static Given asFlags(Map<String, String> texts) {
      return new Given(
          texts, true, (key, cause) -> new BadInputException(flag(key) + ": " + cause));
    }

    <T> Optional<T> read(String key, Function<String, T> reading) {
      try {
        return Optional.ofNullable(texts.get(key)).map(reading);
      } catch (BadInputException e) {
        throw fault.apply(key, RunFailedException.describe(e));
      }
    }

    Optional<Double> quantity(String key, Quantity kind, String least, String most) {
      return read(key, text -> kind.parse(text, least, most));
    }

    String oneOf(String key, String fallback, String... valid) {
      String text = texts.getOrDefault(key, fallback);
      if (texts.containsKey(key) && !List.of(valid).contains(text)) {
        throw fault.apply(key, Text.unknown("value", text, List.of(valid)));
      }
      return text;
    }
  }

  public static ImportOptions of(Given given, FlatFrame origin, long seed) {
    String dates = given.oneOf("dates", "", "dmy", "mdy");
    ZoneId zone = given.read("zone", ImportOptions::zone).orElse(ZoneOffset.UTC);
    return new ImportOptions(
        given.flags(),
        origin,
        given.read("format", Format::parse).orElse(null),
        given.read("columns", ColumnMap::parse).orElse(ColumnMap.EMPTY),
        dates.isEmpty() ? null : Calendar.Order.valueOf(dates.toUpperCase(Locale.ROOT)),
        zone,
        given.oneOf("strict", "false", "true", "false").equals("true"),
        given.quantity("alt", Quantity.LENGTH, "-1000m", "40000km").orElse(0.0),
        given.quantity("speed", Quantity.SPEED, "0.01m/s", "10000m/s").orElse(Double.NaN),
        given.quantity("gap", Quantity.TIME, "1ms", "720h").orElse(0.0).longValue(),
        given.quantity("maxSpeed", Quantity.SPEED, "1m/s", "1e12m/s").orElse(1_200.0),
        given.quantity("reckon", Quantity.TIME, "0s", "24h").orElse(0.0).longValue(),
        given.quantity("shift", Quantity.TIME, "-500000h", "500000h").orElse(0.0).longValue(),
        given.texts().getOrDefault("prefix", ""),
        Selection.of(given, seed, zone));
  }

  private static ZoneId zone(String text) {
    try {
      return ZoneId.of(text);
    } catch (DateTimeException e) {
      throw new BadInputException(
          "expected a zone such as Europe/Berlin or -07:00, but found " + Text.quote(text));
    }
  }

  private static String flag(String key) {
    return "--" + key.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  /** An option as the user would have to write it. */
  String hint(String key, String value) {
    return flags
        ? flag(key) + " " + value
        : key + ": " + (value.matches(".*[=,].*") ? '"' + value + '"' : value);
  }
}
