package io.skymesh.scenario.loader;

import io.skymesh.core.Json;
import io.skymesh.scenario.ExpectableFigure;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes the JSON Schema of a scenario from the declarations of its keys. */
public final class ScenarioSchema {
  /** These keywords come first, so that a person can read the file. The rest are sorted by name. */
  private static final List<String> FIRST_KEYWORDS =
      List.of("$schema", "title", "description", "type", "default", "minimum", "maximum");

  private ScenarioSchema() {}

  /** The schema, with the keys of every plug-in on the class path. */
  public static String json(List<? extends ExpectableFigure> figures) {
    Map<String, Object> schema = new HashMap<>(ScenarioLoader.type(figures).schema());
    schema.put("$schema", "https://json-schema.org/draft/2020-12/schema");
    schema.put("title", "Skymesh scenario");
    schema.put(
        "description",
        "Made by 'skymesh schema', for editors. 'skymesh validate' also checks limits, names and"
            + " contradictions.");
    return Json.pretty(inFixedOrder(schema));
  }

  /** The order of {@link Map#of} differs between runs of Java, but the file must not. */
  private static Object inFixedOrder(Object schema) {
    return switch (schema) {
      case Map<?, ?> keywords -> {
        Map<String, Object> sorted =
            new TreeMap<>(
                Comparator.comparingInt(ScenarioSchema::rank).thenComparing(keyword -> keyword));
        keywords.forEach(
            (keyword, argument) ->
                sorted.put(
                    keyword.toString(),
                    keyword.equals("properties") && argument instanceof Map<?, ?> properties
                        ? inDeclaredOrder(properties)
                        : inFixedOrder(argument)));
        yield sorted;
      }
      case List<?> items -> items.stream().map(ScenarioSchema::inFixedOrder).toList();
      case Double number ->
          new BigDecimal(BigDecimal.valueOf(number).stripTrailingZeros().toPlainString());
      default -> schema;
    };
  }

  private static Map<Object, Object> inDeclaredOrder(Map<?, ?> properties) {
    Map<Object, Object> ordered = new LinkedHashMap<>();
    properties.forEach((name, schema) -> ordered.put(name, inFixedOrder(schema)));
    return ordered;
  }

  private static int rank(String keyword) {
    int index = FIRST_KEYWORDS.indexOf(keyword);
    return index < 0 ? FIRST_KEYWORDS.size() : index;
  }
}
