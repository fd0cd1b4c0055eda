package io.skymesh.controller.scenario;

import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import io.skymesh.core.units.Quantity;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A piece of a scenario that knows where it came from, so that every complaint can say so. */
final class Value {
  private final String where;
  private final String path;
  private Object content;

  /**
   * Makes a value.
   *
   * @param where a file and line, or a {@code --set} argument
   * @param content a String, or a changeable List or Map of Values
   */
  Value(String where, String path, Object content) {
    this.where = where;
    this.path = path;
    this.content = content;
  }

  static String join(String path, String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  String path() {
    return path;
  }

  boolean fromCommandLine() {
    return where.startsWith(Overrides.FLAG);
  }

  String describe(String cause) {
    return Words.printable(where + ": " + (path.isEmpty() ? "" : path + ": ") + cause);
  }

  BadInputException fault(String cause) {
    return new BadInputException(describe(cause));
  }

  boolean isMapping() {
    return content instanceof Map;
  }

  boolean isList() {
    return content instanceof List;
  }

  String text() {
    if (content instanceof String text) {
      return text;
    }
    throw mismatch("a single value");
  }

  void replaceItems(List<String> texts) {
    content = texts.stream().map(text -> new Value(where, path, text)).toList();
  }

  @SuppressWarnings("unchecked")
  List<Value> items() {
    if (content instanceof List<?> items) {
      return (List<Value>) items;
    }
    throw mismatch("a list");
  }

  @SuppressWarnings("unchecked")
  Map<String, Value> entries() {
    if (content instanceof Map<?, ?> entries) {
      return (Map<String, Value>) entries;
    }
    throw mismatch("keys and values");
  }

  /** Checks that this is a mapping with none but the given keys. */
  Value allow(String... keys) {
    List<String> valid = List.of(keys);
    entries()
        .forEach(
            (key, value) -> {
              if (!valid.contains(key)) {
                throw value.fault(Words.unknown("key", key, valid));
              }
            });
    return this;
  }

  /** Refuses keys that contradict something else in this mapping. */
  void forbid(String reason, String... keys) {
    for (String key : keys) {
      if (has(key)) {
        throw get(key).fault(reason);
      }
    }
  }

  boolean has(String key) {
    return entries().containsKey(key);
  }

  Value get(String key) {
    Value value = entries().get(key);
    if (value == null) {
      throw fault("the key '" + key + "' is missing");
    }
    return value;
  }

  /** A key's value, or its default, which is written as a user would write it. */
  Value get(String key, String fallback) {
    return has(key) ? get(key) : new Value(where, join(path, key), fallback);
  }

  /** A key's mapping, or an empty one. */
  Value section(String key) {
    return has(key) ? get(key) : new Value(where, join(path, key), Map.of());
  }

  /** A key's list, or an empty one. */
  List<Value> list(String key) {
    return has(key) ? get(key).items() : List.of();
  }

  String oneOf(String kind, Collection<String> valid) {
    if (!valid.contains(text())) {
      throw fault(Words.unknown(kind, text(), valid));
    }
    return text();
  }

  <E extends Enum<E>> E oneOf(String kind, Class<E> type) {
    List<String> labels =
        Stream.of(type.getEnumConstants()).map(e -> e.name().toLowerCase(Locale.ROOT)).toList();
    return Enum.valueOf(type, oneOf(kind, labels).toUpperCase(Locale.ROOT));
  }

  boolean flag() {
    return oneOf("value", List.of("true", "false")).equals("true");
  }

  long integer(long least, long most) {
    BigDecimal value = text().matches("[+-]?\\d{1,30}") ? new BigDecimal(text()) : null;
    if (value == null
        || value.compareTo(BigDecimal.valueOf(least)) < 0
        || value.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw fault(
          "expected a whole number from "
              + least
              + " to "
              + most
              + ", but found "
              + Words.quote(text()));
    }
    return value.longValue();
  }

  double number(int least, int most) {
    double value =
        Quantity.NUMBER.matcher(text()).matches() ? Double.parseDouble(text()) : Double.NaN;
    if (!(value >= least && value <= most)) {
      throw fault(
          "expected a number from " + least + " to " + most + ", but found " + Words.quote(text()));
    }
    return value;
  }

  /** A quantity in its base unit, between limits that are written as a user would write them. */
  double quantity(Quantity kind, String least, String most) {
    String text = text();
    try {
      return kind.parse(text, least, most);
    } catch (BadInputException e) {
      throw fault(RunFailedException.describe(e));
    }
  }

  int bytes(String least, String most) {
    double bytes = quantity(Quantity.SIZE, least, most);
    if (bytes != Math.rint(bytes)) {
      throw fault("expected a whole number of bytes");
    }
    return (int) bytes;
  }

  long timeNs(String least, String most) {
    return Math.round(quantity(Quantity.TIME, least, most));
  }

  /** The value as plain strings, lists and maps. */
  Object plain() {
    if (isMapping()) {
      Map<String, Object> plain = new LinkedHashMap<>();
      entries().forEach((key, value) -> plain.put(key, value.plain()));
      return plain;
    }
    return isList() ? items().stream().map(Value::plain).toList() : content;
  }

  private BadInputException mismatch(String expected) {
    String found =
        switch (content) {
          case String text -> text.isEmpty() ? "nothing" : Words.quote(text);
          case List<?> _ -> "a list";
          default -> "keys and values";
        };
    return fault("expected " + expected + ", but found " + found);
  }
}
