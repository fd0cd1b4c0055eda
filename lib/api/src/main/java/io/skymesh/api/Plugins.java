package io.skymesh.api;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.PluginErrors;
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
          return load(kind.asSubclass(Plugin.class));
        }
      };

  private static final List<String> BUILT_IN_PACKAGES =
      List.of(
          "io.skymesh.protocols.",
          "io.skymesh.radio.",
          "io.skymesh.tracks.",
          "io.skymesh.traffic.");

  private final Class<T> kind;
  private final Map<String, T> byName = new TreeMap<>();

  private volatile boolean keysChecked;

  Plugins(Class<T> kind, List<T> plugins) {
    this.kind = kind;
    for (T plugin : plugins) {
      String name = isBuiltIn(plugin) ? plugin.name() : register(plugin);
      T other = byName.put(name, plugin);
      if (other != null) {
        throw new RunFailedException(
            Text.format(
                "two %ss are named %s: the classes %s and %s",
                kindInWords(),
                Text.quote(name),
                other.getClass().getName(),
                plugin.getClass().getName()));
      }
    }
  }

  /** The plug-ins that implement an interface. They are loaded on the first call. */
  @SuppressWarnings("unchecked")
  public static <T extends Plugin> Plugins<T> of(Class<T> kind) {
    Plugins<T> plugins = (Plugins<T>) BY_KIND.get(kind);
    plugins.checkKeys();
    return plugins;
  }

  /** Whether a plug-in is one of Skymesh's own. */
  public static boolean isBuiltIn(Plugin plugin) {
    for (String prefix : BUILT_IN_PACKAGES) {
      if (plugin.getClass().getName().startsWith(prefix)) {
        return true;
      }
    }
    return false;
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
      throw new RunFailedException(unknown(kindInWords(), name, names()));
    }
    return plugin;
  }

  /** The error message for a name that no plug-in has, with advice on loading one. */
  public String unknown(String noun, String name, Collection<String> valid) {
    String message = Text.unknown(noun, name, valid);
    return message
        + (message.endsWith("?") ? " " : ". ")
        + "A plug-in's jar must be in SKYMESH_PLUGINS, and list its class in META-INF/services/"
        + kind.getName();
  }

  /** Reads a name that must be among the valid ones. An error has the text of {@link #unknown}. */
  public String readName(ConfigValue value, String noun, Collection<String> valid) {
    if (!valid.contains(value.text())) {
      throw value.fault(unknown(noun, value.text(), valid));
    }
    return value.text();
  }

  /**
   * Refuses any plug-in with a key that Skymesh itself reads in the same section. One value would
   * otherwise take effect twice.
   */
  public Plugins<T> reserve(Collection<String> keyNames) {
    for (T plugin : all()) {
      for (Key<?> key : plugin.keys()) {
        if (keyNames.contains(key.name())) {
          throw new RunFailedException(
              Text.format(
                  "%s declares the key %s, which Skymesh itself reads",
                  title(plugin.name()), Text.quote(key.name())));
        }
      }
    }
    return this;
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
        value -> get(readName(value, noun, names())),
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
    return settingsBeside(selector, section, List.of());
  }

  /**
   * The same for a section that also chooses plug-ins of other kinds. A key that both the chosen
   * plug-in and one of those declare is an error, because one value would take effect twice.
   */
  public Settings settingsBeside(Key<T> selector, Settings section, List<Plugin> others) {
    T chosen = section.get(selector);
    for (Key<?> key : keysBeside(selector)) {
      Plugin other = others.stream().filter(plugin -> takes(plugin, key)).findFirst().orElse(null);
      if (other != null && takes(chosen, key)) {
        throw section.fault(
            Text.format(
                "%s cannot be used with %s, because both declare the key %s",
                title(chosen.name()), Text.quote(other.name()), Text.quote(key.name())));
      }
      if (other == null && section.has(key) && !takes(chosen, key)) {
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

  /**
   * Calls {@code keys()} of each plug-in of a user, so that a failure there names its class. The
   * constructor cannot do this, because a plug-in may ask for the keys of another of its kind.
   */
  void checkKeys() {
    if (keysChecked) {
      return;
    }
    keysChecked = true;
    for (T plugin : byName.values()) {
      if (!isBuiltIn(plugin)) {
        try {
          PluginErrors.requireResult(plugin.keys(), "it")
              .forEach(key -> PluginErrors.requireResult(key, "for one key, it"));
        } catch (RuntimeException e) {
          keysChecked = false;
          throw failure(plugin, "keys()", e);
        }
      }
    }
  }

  /** Makes a user's plug-in known to {@link PluginErrors}, and returns the plug-in's name. */
  private String register(T plugin) {
    try {
      String name = PluginErrors.requireResult(plugin.name(), "it");
      PluginErrors.register(plugin.getClass(), title(name));
      return name;
    } catch (RuntimeException e) {
      PluginErrors.register(plugin.getClass(), "the class " + plugin.getClass().getName());
      throw failure(plugin, "name()", e);
    }
  }

  private RunFailedException failure(T plugin, String method, RuntimeException thrown) {
    return new RunFailedException(
        Text.format(
            "%s of the %s %s failed: %s",
            method, kindInWords(), plugin.getClass().getName(), PluginErrors.describe(thrown)));
  }

  private String title(String name) {
    return "the " + kindInWords() + " " + Text.quote(name);
  }

  private static <T extends Plugin> Plugins<T> load(Class<T> kind) {
    return new Plugins<>(kind, instances(kind));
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
