package io.skymesh.api;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.scenario.PluginSpec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The plug-ins of one kind that are on the class path, in order of name. A plug-in may use {@link
 * #of} and {@link #get} to build on another one. The other methods are internal.
 */
public final class Plugins<T extends Plugin> {
  private static final ClassValue<Plugins<?>> BY_KIND =
      new ClassValue<>() {
        @Override
        protected Plugins<?> computeValue(Class<?> kind) {
          return new Plugins<>(kind.asSubclass(Plugin.class));
        }
      };

  private final Class<T> kind;
  private final Map<String, T> byName = new TreeMap<>();

  private Plugins(Class<T> kind) {
    this.kind = kind;
    for (T plugin : instances(kind)) {
      if (byName.put(plugin.name(), plugin) != null) {
        throw new RunFailedException("two plug-ins are named " + Text.quote(plugin.name()));
      }
    }
  }

  /** The plug-ins that implement an interface. They are loaded on the first call. */
  @SuppressWarnings("unchecked")
  public static <T extends Plugin> Plugins<T> of(Class<T> kind) {
    return (Plugins<T>) BY_KIND.get(kind);
  }

  public Collection<T> all() {
    return Collections.unmodifiableCollection(byName.values());
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(byName.keySet());
  }

  /**
   * The plug-in with a name.
   *
   * @throws RunFailedException if this process has none, as when an image lacks a user's jar
   */
  public T get(String name) {
    T plugin = byName.get(name);
    if (plugin == null) {
      throw new RunFailedException(Text.unknown(kindInWords(), name, byName.keySet()));
    }
    return plugin;
  }

  /** The settings that a scenario gave a plug-in, as another role has received them. */
  public Settings settings(PluginSpec spec) {
    return Settings.of(ConfigValue.decode(spec.name(), spec.settings()), get(spec.name()).keys());
  }

  /**
   * The type of a key whose value is the name of one of these plug-ins.
   *
   * @param noun what an error message calls such a plug-in, such as "generator"
   */
  public ValueType<T> byName(String noun) {
    // The schema gives examples and no enum, because an editor may not know the user's jars.
    return ValueType.of(
        value -> get(value.oneOf(noun, names())),
        () -> Map.of("type", "string", "examples", List.copyOf(names())));
  }

  /**
   * The keys of all these plug-ins, for a section in which they stand beside the key that chooses
   * one. None of them is required there, because only the chosen plug-in's keys apply.
   */
  public List<Key<?>> keysBeside(Key<T> selector) {
    Map<Key<?>, List<String>> owners = new LinkedHashMap<>();
    for (T plugin : all()) {
      for (Key<?> key : plugin.keys()) {
        owners.computeIfAbsent(key, _ -> new ArrayList<>()).add(plugin.name());
      }
    }
    List<Key<?>> keys = new ArrayList<>();
    owners.forEach(
        (key, names) -> keys.add(key.onlyWith(selector.name() + ": " + String.join(", ", names))));
    return keys;
  }

  /**
   * Checks and returns the settings of the plug-in that a section chooses, where the section has
   * the keys of {@link #keysBeside}. A key that only other plug-ins take is an error.
   */
  public Settings settingsBeside(Key<T> selector, Settings section) {
    T chosen = section.get(selector);
    for (Key<?> key : keysBeside(selector)) {
      if (section.has(key) && !takes(chosen, key)) {
        throw section.fault(
            key,
            all().stream()
                .filter(plugin -> takes(plugin, key))
                .map(Plugin::name)
                .collect(
                    Collectors.joining("' or '", "goes with '" + selector.name() + ": ", "'")));
      }
    }
    return section.only(chosen.keys()).checkAll();
  }

  private static boolean takes(Plugin plugin, Key<?> key) {
    return plugin.keys().stream().anyMatch(own -> own.name().equals(key.name()));
  }

  /** Turns {@code RoutingProtocol} into "routing protocol". */
  private String kindInWords() {
    return kind.getSimpleName().replaceAll("(?<=.)(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
  }

  private static <T> List<T> instances(Class<T> kind) {
    try {
      return ServiceLoader.load(kind).stream().map(ServiceLoader.Provider::get).toList();
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new RunFailedException(
          "cannot load a plug-in: "
              + e.getMessage()
              + (e.getCause() == null ? "" : ": " + e.getCause()));
    }
  }
}
