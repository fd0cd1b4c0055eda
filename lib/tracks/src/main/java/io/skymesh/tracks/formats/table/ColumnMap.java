package io.skymesh.tracks.formats.table;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.api.tracks.ReportSink;
import io.skymesh.api.tracks.UnknownFormatException;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.tracks.formats.delimited.DelimitedText;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The setting {@code columns}, which says which column holds which field, as in {@code
 * id=3,time=Zeit,alt=9:fl}.
 */
public record ColumnMap(Map<Field, Choice> choices) {
  static final ColumnMap EMPTY = new ColumnMap(Map.of());

  static final Key<ColumnMap> KEY =
      Key.optional(
          "columns",
          ValueType.of(ColumnMap::read, () -> Map.of("type", List.of("string", "object"))),
          "Which column holds which field, by header or by number from 1, such as"
              + " id=3,time=4,lon=5,lat=6,alt=9:fl.");

  /**
   * The column and the unit that the user chose for one field.
   *
   * @param column a number from 1, a header's name, {@code none}, or empty to give only the unit
   */
  record Choice(String column, String unit) {
    boolean isNumber() {
      return column.matches("\\d{1,6}");
    }

    boolean isNone() {
      return column.equals("none");
    }

    boolean isName() {
      return !column.isEmpty() && !isNumber() && !isNone();
    }
  }

  /** The error for a file in no known format, with advice for the case that it is a table. */
  public static UnknownFormatException unknownFormat(ReportSink sink) {
    return new UnknownFormatException(
        "if it is a table without a known header, say which column is which, as in "
            + sink.formatOption(KEY.name(), "id=1,time=2,lat=3,lon=4,alt=5:ft"));
  }

  private static ColumnMap read(ConfigValue value) {
    String text =
        value.isMapping()
            ? value.entries().entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue().text())
                .collect(Collectors.joining(","))
            : value.text();
    try {
      return parse(text);
    } catch (BadInputException e) {
      throw value.fault(RunFailedException.describe(e));
    }
  }

  private static ColumnMap parse(String text) {
    Map<Field, Choice> choices = new EnumMap<>(Field.class);
    Set<String> taken = new HashSet<>();
    for (String entry : text.split(",", -1)) {
      String[] sides = entry.split("=", 2);
      if (sides.length < 2) {
        throw new BadInputException(
            "expected entries such as time=4 or alt=Height:ft, but found " + Text.quote(entry));
      }
      Field field = field(sides[0]);
      int colon = sides[1].lastIndexOf(':');
      String unit = colon < 0 ? "" : DelimitedText.normaliseName(sides[1].substring(colon + 1));
      if (colon >= 0 && !field.units().containsKey(unit)) {
        throw new BadInputException(
            Text.unknown("unit of " + field.key(), unit, field.units().keySet()));
      }
      Choice choice =
          new Choice((colon < 0 ? sides[1] : sides[1].substring(0, colon)).strip(), unit);
      if (choice.column().matches("0+")) {
        throw new BadInputException("columns count from 1");
      }
      boolean exclusive = field != Field.CALLSIGN && (choice.isNumber() || choice.isName());
      if (choices.put(field, choice) != null || (exclusive && !taken.add(choice.column()))) {
        throw new BadInputException(Text.quote(entry) + " repeats a field or a column");
      }
    }
    return new ColumnMap(choices);
  }

  private static Field field(String key) {
    String name = DelimitedText.normaliseName(key);
    return Stream.of(Field.values())
        .filter(field -> field.key().equals(name))
        .findFirst()
        .or(
            () ->
                Stream.of(Field.values()).filter(field -> field.names().contains(name)).findFirst())
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.unknown(
                        "field", key, Stream.of(Field.values()).map(Field::key).toList())));
  }
}
