package io.skymesh.tracks.options;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.tracks.TrackFormat;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.units.Quantity;
import io.skymesh.tracks.time.DateParser;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Declares the options of an import. Each is a key beside {@code tracks} in a scenario, and a flag
 * of the commands that read track files.
 */
public final class ImportKeys {
  private static final ValueType<Double> ALTITUDE =
      ValueType.quantity(Quantity.LENGTH, "-1000m", "40000km");

  static final Key<TrackFormat> FORMAT =
      Key.optional(
          "format",
          ValueType.of(
              value -> parse(value, ImportKeys::format),
              () -> Map.of("type", "string", "examples", List.copyOf(formats().names()))),
          "The format of the files, such as csv or gpx. By default it is recognised from their"
              + " content.");
  static final Key<DateParser.Order> DATES =
      Key.optional(
          "dates",
          ValueType.choice("value", DateParser.Order.class),
          "The order of a date such as 03/04/2020: dmy for day first, or mdy for month first.");
  static final Key<ZoneId> ZONE =
      Key.of(
          "zone",
          ValueType.text().readBy(value -> parse(value, ImportKeys::zone)),
          "UTC",
          "The time zone of times that do not state one, such as Europe/Berlin or +02:00.");
  static final Key<Boolean> STRICT =
      Key.of(
          "strict",
          ValueType.flag(),
          "false",
          "Refuses a file with a broken row, instead of skipping the row.");
  public static final Key<Double> ALT =
      Key.of(
          "alt",
          ALTITUDE,
          "0m",
          "The altitude of aircraft that report none. Flat heights count from this altitude.");
  static final Key<Long> GAP =
      Key.optional(
          "gap",
          timeNs("1ms", "720h"),
          "The longest time without a report within one flight. The default is 2min, or 1h for a"
              + " log of one flight.");
  public static final Key<Double> MAX_SPEED =
      Key.of(
          "maxSpeed",
          ValueType.quantity(Quantity.SPEED, "1m/s", "1e12m/s"),
          "1200m/s",
          "The speed beyond which a step is an impossible jump.");
  static final Key<Long> RECKON =
      Key.of(
          "reckon",
          timeNs("0s", "24h"),
          "0s",
          "How long an aircraft flies on by dead reckoning after its last report.");
  public static final Key<Long> SHIFT =
      Key.of(
          "shift",
          timeNs("-500000h", "500000h"),
          "0s",
          "The time that is added to every report, such as -24h.");
  static final Key<String> PREFIX =
      Key.optional("prefix", ValueType.text(), "Text that is put before every id in the files.");
  static final Key<ConfigValue> FROM =
      Key.optional(
          "from",
          ValueType.text().unread(),
          "Keeps the reports from this date, or from this long after the first report. It becomes"
              + " time 0.");
  static final Key<ConfigValue> TO =
      Key.optional(
          "to",
          ValueType.text().unread(),
          "Keeps the reports until this date, or until this long after the first report.");
  public static final Key<GeoBox> AREA =
      Key.optional(
          "area",
          GeoBox.TYPE,
          "Keeps the reports within these edges, in degrees: south, west, north and east.");
  public static final Key<Double> MIN_ALT =
      Key.optional("minAlt", ALTITUDE, "Keeps the reports at or above this altitude.");
  static final Key<Boolean> GENERAL_AVIATION =
      Key.of(
          "generalAviation",
          ValueType.flag(),
          "true",
          "Keeps the aircraft whose call sign is a registration, such as N123AB.");
  static final Key<Integer> SAMPLE =
      Key.optional(
          "sample",
          ValueType.integer(1, 9_999_999).readBy(ImportKeys::sampleSize),
          "Keeps this many aircraft, chosen at random by the seed.");

  private static final List<Key<?>> SHARED =
      List.of(
          FORMAT,
          DATES,
          ZONE,
          STRICT,
          ALT,
          GAP,
          MAX_SPEED,
          RECKON,
          SHIFT,
          PREFIX,
          FROM,
          TO,
          AREA,
          MIN_ALT,
          GENERAL_AVIATION,
          SAMPLE);

  private ImportKeys() {}

  /** The options that all formats share, followed by the settings of each format. */
  public static List<Key<?>> all() {
    List<String> reserved = SHARED.stream().map(Key::name).toList();
    return Stream.concat(SHARED.stream(), formats().reserve(reserved).keysBeside(FORMAT).stream())
        .toList();
  }

  /** The flag for a key, such as {@code --min-alt} for {@code minAlt}. */
  public static String flag(String key) {
    return "--" + key.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  /**
   * Checks the settings of formats before any file's format is known. Two formats may declare keys
   * of one name, so a value is refused only if it suits none of them.
   */
  static void checkFormatSettings(Settings settings) {
    Set<String> accepted = new HashSet<>();
    Map<String, BadInputException> refused = new LinkedHashMap<>();
    for (Key<?> key : formats().keysBeside(FORMAT)) {
      try {
        settings.find(key).ifPresent(_ -> accepted.add(key.name()));
      } catch (BadInputException e) {
        refused.putIfAbsent(key.name(), e);
      }
    }
    refused.keySet().removeAll(accepted);
    if (!refused.isEmpty()) {
      throw refused.values().iterator().next();
    }
  }

  /** Applies a parser to a value's text, and adds the value's location to the parser's error. */
  static <T> T parse(ConfigValue value, Function<String, T> parser) {
    String text = value.text();
    try {
      return parser.apply(text);
    } catch (BadInputException e) {
      throw value.fault(RunFailedException.describe(e));
    }
  }

  private static Plugins<TrackFormat> formats() {
    return Plugins.of(TrackFormat.class);
  }

  private static ValueType<Long> timeNs(String min, String max) {
    return ValueType.quantity(Quantity.TIME, min, max).map(Double::longValue);
  }

  private static TrackFormat format(String text) {
    Collection<TrackFormat> all = formats().all();
    return Stream.concat(
            all.stream().filter(format -> format.name().equalsIgnoreCase(text)),
            all.stream()
                .filter(format -> format.aliases().stream().anyMatch(text::equalsIgnoreCase)))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException(formats().unknown("format", text, formats().names())));
  }

  private static ZoneId zone(String text) {
    try {
      return ZoneId.of(text);
    } catch (DateTimeException e) {
      throw new BadInputException(
          "expected a zone such as Europe/Berlin or -07:00, but found " + Text.quote(text));
    }
  }

  private static int sampleSize(ConfigValue value) {
    if (!value.text().matches("[1-9]\\d{0,6}")) {
      throw value.fault("expected a number of aircraft, but found " + Text.quote(value.text()));
    }
    return Integer.parseInt(value.text());
  }
}
