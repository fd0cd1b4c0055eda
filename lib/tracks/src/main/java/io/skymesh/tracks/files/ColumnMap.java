package io.skymesh.tracks.files;

import io.skymesh.core.BadInputException;
import io.skymesh.core.Text;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The user's word on which column is which, such as {@code id=3,time=Zeit,alt=9:fl}. */
record ColumnMap(Map<Field, Choice> choices) {
  static final ColumnMap EMPTY = new ColumnMap(Map.of());

  /**
   * One entry.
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

  static ColumnMap parse(String text) {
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
      String unit = colon < 0 ? "" : Field.squash(sides[1].substring(colon + 1));
      if (colon >= 0 && !field.units().containsKey(unit)) {
        throw new BadInputException(
            Text.unknown("unit of " + field.key(), unit, field.units().keySet()));
      }
      Choice choice =
          new Choice((colon < 0 ? sides[1] : sides[1].substring(0, colon)).strip(), unit);
      if (choice.column().matches("0+")) {
        throw new BadInputException("columns count from 1");
      }
      boolean own = field != Field.CALLSIGN && (choice.isNumber() || choice.isName());
      if (choices.put(field, choice) != null || (own && !taken.add(choice.column()))) {
        throw new BadInputException(Text.quote(entry) + " repeats a field or a column");
      }
    }
    return new ColumnMap(choices);
  }

  private static Field field(String key) {
    String name = Field.squash(key);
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
