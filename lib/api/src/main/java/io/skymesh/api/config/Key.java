package io.skymesh.api.config;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The declaration of one key of a scenario: its name, its type with limits, its default and its
 * description. The reading of the key, its checks and its part of the JSON Schema all come from
 * here. Declare each key once, as a constant:
 *
 * <pre>{@code
 * static final Key<Long> PAUSE =
 *     Key.of("pause", ValueType.timeNs("0s", "1h"), "5s", "How long a node waits at a waypoint.");
 * long pauseNs = settings.get(PAUSE);
 * }</pre>
 */
public final class Key<T> {
  private final String name;
  private final ValueType<T> type;
  private final boolean required;
  private final @Nullable Object defaultContent;
  private final String description;

  private Key(
      String name,
      ValueType<T> type,
      boolean required,
      @Nullable Object defaultContent,
      String description) {
    this.name = name;
    this.type = type;
    this.required = required;
    this.defaultContent = defaultContent;
    this.description = description;
  }

  /** A key with a default, which is written as a user would write it, such as {@code "200km"}. */
  public static <T> Key<T> of(
      String name, ValueType<T> type, String defaultText, String description) {
    return new Key<>(name, type, false, defaultText, description);
  }

  /** A key that the user must give. */
  public static <T> Key<T> required(String name, ValueType<T> type, String description) {
    return new Key<>(name, type, true, null, description);
  }

  /** A key that may be left out, and has no fixed default. */
  public static <T> Key<T> optional(String name, ValueType<T> type, String description) {
    return new Key<>(name, type, false, null, description);
  }

  /** A key whose value is a mapping. If it is left out, it reads as an empty mapping. */
  public static <T> Key<T> section(String name, ValueType<T> type, String description) {
    return new Key<>(name, type, false, Map.of(), description);
  }

  /** A key whose value is a list. If it is left out, it reads as an empty list. */
  public static <T> Key<T> list(String name, ValueType<T> type, String description) {
    return new Key<>(name, type, false, List.of(), description);
  }

  public String name() {
    return name;
  }

  public String description() {
    return description;
  }

  /** The default as a user would write it, if the key has a default that is a single value. */
  public Optional<String> defaultText() {
    return defaultContent instanceof String text ? Optional.of(text) : Optional.empty();
  }

  public ValueType<T> type() {
    return type;
  }

  /**
   * The same key for a section in which it applies only under a condition, and so is not required.
   *
   * @param condition goes before the description, as in "generate: orbit"
   */
  public Key<T> onlyWith(String condition) {
    return new Key<>(name, type, false, defaultContent, "With " + condition + ". " + description);
  }

  boolean isRequired() {
    return required;
  }

  @Nullable Object defaultContent() {
    return defaultContent;
  }

  Map<String, Object> schema() {
    Map<String, Object> ofType = type.schema();
    Map<String, Object> schema = new LinkedHashMap<>(ofType);
    Object limits = ofType.get("description");
    schema.put("description", limits == null ? description : description + " " + limits);
    if (defaultContent instanceof String text) {
      schema.put("default", asJson(text));
    }
    return schema;
  }

  private static Object asJson(String text) {
    if (text.equals("true") || text.equals("false")) {
      return Boolean.valueOf(text);
    }
    return text.matches("-?\\d+(\\.\\d+)?") ? new BigDecimal(text) : text;
  }
}
