package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.scenario.Setting;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads {@code network.options}. It may hold those of several protocols, and all are checked. */
final class OptionReader {
  private OptionReader() {}

  /** The settings of the protocol that runs, with their defaults. */
  static Map<String, Long> read(ConfigValue options, Catalog catalog, String routing) {
    options.allow(
        catalog.routing().keySet().stream()
            .filter(name -> !catalog.traitsOf(name).settings().isEmpty())
            .toArray(String[]::new));
    options.entries().forEach((name, given) -> values(given, catalog.traitsOf(name).settings()));
    return values(options.section(routing), catalog.traitsOf(routing).settings());
  }

  private static Map<String, Long> values(ConfigValue given, List<Setting> settings) {
    given.allow(settings.stream().map(Setting::name).toArray(String[]::new));
    Map<String, Long> values = new TreeMap<>();
    for (Setting setting : settings) {
      ConfigValue value = given.get(setting.name(), setting.fallback());
      values.put(
          setting.name(),
          switch (setting.kind()) {
            case TIME -> value.timeNs(setting.least(), setting.most());
            case COUNT ->
                value.integer(Long.parseLong(setting.least()), Long.parseLong(setting.most()));
            case FLAG -> value.flag() ? 1L : 0L;
          });
    }
    return values;
  }
}
