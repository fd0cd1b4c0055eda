package io.skymesh.api.config;

import io.skymesh.core.units.Quantity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Builds the JSON Schema of quantities and sections. */
final class Schemas {
  private static final String NUMBER = "[+-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([eE][+-]?[0-9]+)?";

  private Schemas() {}

  /**
   * JSON Schema cannot compare numbers that have units, so the limits go into the description. The
   * routing API's adapter for untyped settings reads them back from there.
   */
  static Map<String, Object> quantity(Quantity kind, String min, String max) {
    return Map.of(
        "title",
        kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
        "type",
        "string",
        "pattern",
        "^" + NUMBER + " *(" + String.join("|", kind.units()) + ")$",
        "description",
        "From " + min + " to " + max + ".");
  }

  static Map<String, Object> section(List<Key<?>> keys) {
    Map<String, List<Map<String, Object>>> alternatives = new LinkedHashMap<>();
    for (Key<?> key : keys) {
      alternatives.computeIfAbsent(key.name(), _ -> new ArrayList<>()).add(key.schema());
    }
    Map<String, Object> properties = new LinkedHashMap<>();
    alternatives.forEach(
        (name, schemas) ->
            properties.put(
                name, schemas.size() == 1 ? schemas.getFirst() : Map.of("anyOf", schemas)));
    Map<String, Object> schema = new LinkedHashMap<>();
    schema.put("type", "object");
    schema.put("additionalProperties", false);
    schema.put("properties", properties);
    List<String> required = keys.stream().filter(Key::isRequired).map(Key::name).toList();
    if (!required.isEmpty()) {
      schema.put("required", required);
    }
    return schema;
  }
}
