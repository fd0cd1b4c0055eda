package io.skymesh.scenario.network;

import io.skymesh.api.Plugin;
import io.skymesh.api.Plugins;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import java.util.List;
import java.util.function.Function;

/**
 * Declares and reads an {@code options} section, which has settings under the name of each plug-in
 * of one kind. The settings of all of them are checked, so that one scenario can compare several.
 */
final class OptionReader<T extends Plugin> {
  private final Class<T> kind;
  private final Function<T, List<Key<?>>> keysOf;
  private final Key<Settings> key;

  OptionReader(Class<T> kind, Function<T, List<Key<?>>> keysOf, String description) {
    this.kind = kind;
    this.keysOf = keysOf;
    // Plug-ins are loaded only on use, so that a broken jar does not fail a class's initialiser.
    key =
        Key.section(
            "options",
            ValueType.of(value -> type().read(value).checkAll(), () -> type().schema()),
            description);
  }

  Key<Settings> key() {
    return key;
  }

  /** The checked settings of the chosen plug-in, from the section that holds {@link #key}. */
  Settings read(Settings parent, T chosen) {
    Settings options = parent.get(key);
    Key<Settings> section = sectionOf(chosen);
    return keysOf.apply(chosen).isEmpty()
        ? section.type().read(options.only(List.of()).value())
        : options.get(section).checkAll();
  }

  /** Warns of the settings of every plug-in but the one that a key has chosen. */
  void warnOfOthers(Settings parent, Key<?> selector, String chosen) {
    parent
        .get(key)
        .value()
        .entries()
        .forEach(
            (name, section) -> {
              if (!name.equals(chosen)) {
                section.markUnused(selector.name() + " is '" + chosen + "'");
              }
            });
  }

  private ValueType<Settings> type() {
    return ValueType.section(
        Plugins.of(kind).all().stream()
            .filter(plugin -> !keysOf.apply(plugin).isEmpty())
            .map(this::sectionOf)
            .toList());
  }

  private Key<Settings> sectionOf(T plugin) {
    return Key.section(
        plugin.name(),
        ValueType.section(keysOf.apply(plugin)),
        "The settings of " + plugin.name() + ".");
  }
}
