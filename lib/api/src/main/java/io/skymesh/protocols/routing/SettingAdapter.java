package io.skymesh.protocols.routing;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.BadInputException;
import io.skymesh.core.scenario.Setting;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Converts between the two ways in which a routing protocol can declare a setting: a typed {@link
 * Key}, and a {@link Setting} whose value is a whole number. Both directions are needed, because a
 * protocol of either style can wrap a protocol of the other.
 */
final class SettingAdapter {
  /** The JSON Schema of a quantity has its limits only in its description. */
  private static final Pattern LIMITS = Pattern.compile("From (.+) to (.+)\\.");

  private static final Object TIME_PATTERN =
      String.valueOf(ValueType.timeNs("0s", "0s").schema().get("pattern"));

  private SettingAdapter() {}

  static Key<?> toKey(Setting setting) {
    ValueType<?> type =
        switch (setting.kind()) {
          case TIME -> ValueType.timeNs(setting.least(), setting.most());
          case COUNT ->
              ValueType.longInteger(
                  Long.parseLong(setting.least()), Long.parseLong(setting.most()));
          case FLAG -> ValueType.flag();
        };
    return Key.of(setting.name(), type, setting.fallback(), "A setting of this protocol.");
  }

  /** Leaves out the keys that no {@link Setting} can express. */
  static List<Setting> toSettings(List<Key<?>> keys) {
    return keys.stream().flatMap(key -> toSetting(key).stream()).toList();
  }

  /** Reads a key from the whole number that {@link RouterContext#setting} gives for it. */
  static <T> T fromNumber(Key<T> key, long number) {
    String text =
        switch (toSetting(key).map(Setting::kind).orElse(Setting.Kind.COUNT)) {
          case TIME -> BigDecimal.valueOf(number, 3).toPlainString() + "us";
          case COUNT -> Long.toString(number);
          case FLAG -> Boolean.toString(number != 0);
        };
    return key.type().read(ConfigValue.of(key.name(), text));
  }

  private static Optional<Setting> toSetting(Key<?> key) {
    String fallback;
    try {
      fallback = Settings.of(ConfigValue.of(key.name(), Map.of()), List.of(key)).value(key).text();
    } catch (BadInputException _) {
      // The key has no default, or its default is not a single value.
      return Optional.empty();
    }
    Map<String, Object> schema = key.type().schema();
    if ("boolean".equals(schema.get("type"))) {
      return Optional.of(Setting.flag(key.name(), Boolean.parseBoolean(fallback)));
    }
    if (schema.get("minimum") instanceof Long min && schema.get("maximum") instanceof Long max) {
      return Optional.of(Setting.count(key.name(), Long.parseLong(fallback), min, max));
    }
    Matcher limits = LIMITS.matcher(String.valueOf(schema.get("description")));
    return TIME_PATTERN.equals(schema.get("pattern")) && limits.matches()
        ? Optional.of(Setting.time(key.name(), fallback, limits.group(1), limits.group(2)))
        : Optional.empty();
  }
}
