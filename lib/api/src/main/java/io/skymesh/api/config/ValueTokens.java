package io.skymesh.api.config;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Flattens nested maps, lists and strings into a list of tokens. A node daemon has no JSON parser,
 * so the settings of plug-ins reach it in this form. The first character of a token gives its kind:
 *
 * <pre>
 * {a: [x, y]}   becomes   "{"  "=a"  "["  "=x"  "=y"  "."  "."
 * </pre>
 */
final class ValueTokens {
  private static final String MAP = "{";
  private static final String LIST = "[";
  private static final String TEXT = "=";
  private static final String END = ".";

  private ValueTokens() {}

  static List<String> encode(Object plain) {
    List<String> tokens = new ArrayList<>();
    write(plain, tokens);
    return List.copyOf(tokens);
  }

  static Object decode(List<String> tokens) {
    return read(new ArrayDeque<>(tokens));
  }

  private static void write(Object plain, List<String> tokens) {
    switch (plain) {
      case Map<?, ?> map -> {
        tokens.add(MAP);
        map.forEach(
            (key, item) -> {
              tokens.add(TEXT + key);
              write(item, tokens);
            });
        tokens.add(END);
      }
      case List<?> list -> {
        tokens.add(LIST);
        list.forEach(item -> write(item, tokens));
        tokens.add(END);
      }
      default -> tokens.add(TEXT + plain);
    }
  }

  private static Object read(Deque<String> tokens) {
    String token = tokens.removeFirst();
    if (token.startsWith(TEXT)) {
      return token.substring(TEXT.length());
    }
    List<Object> items = new ArrayList<>();
    while (!tokens.getFirst().equals(END)) {
      items.add(read(tokens));
    }
    tokens.removeFirst();
    if (token.equals(LIST)) {
      return items;
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i += 2) {
      map.put(items.get(i), items.get(i + 1));
    }
    return map;
  }
}
