package io.skymesh.protocols.routing;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.core.RunFailedException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The values of one protocol's settings, whether it declares them as {@link RoutingProtocol#keys}
 * or as {@link RoutingProtocol#settings}. An implementation of {@link RouterContext} answers {@code
 * option} and {@code setting} from here. A protocol has no need of this class.
 */
public final class RoutingOptions {
  private final String protocolName;
  private final List<Key<?>> keys;
  private final Settings settings;

  /** Routers may ask for a number with every packet, so each is parsed only once. */
  private final Map<String, Long> numbers = new HashMap<>();

  /** Takes the mapping that a scenario has under {@code network.options.NAME}. */
  public RoutingOptions(RoutingProtocol protocol, ConfigValue given) {
    protocolName = protocol.name();
    keys = keysOf(protocol);
    settings = Settings.of(given, keys);
  }

  /** The keys that a protocol takes, in whichever way it declares them. */
  public static List<Key<?>> keysOf(RoutingProtocol protocol) {
    List<Key<?>> keys = protocol.keys();
    return keys.isEmpty()
        ? protocol.settings().stream().<Key<?>>map(SettingAdapter::toKey).toList()
        : keys;
  }

  /** The answer to {@link RouterContext#option}. */
  public <T> T option(Key<T> key) {
    // A protocol that wraps another may have declared this key with a default of its own.
    return key.type().read(settings.value(declared(key.name())));
  }

  /** The answer to {@link RouterContext#setting}. */
  public long setting(String name) {
    Long number = numbers.get(name);
    if (number == null) {
      number = toNumber(name, settings.get(declared(name)));
      numbers.put(name, number);
    }
    return number;
  }

  private long toNumber(String name, Object value) {
    return switch (value) {
      case Boolean flag -> flag ? 1 : 0;
      case Integer count -> count;
      case Long count -> count;
      default -> throw fault("asked for a whole number, but this setting is none: " + name);
    };
  }

  private Key<?> declared(String name) {
    return keys.stream()
        .filter(key -> key.name().equals(name))
        .findFirst()
        .orElseThrow(() -> fault("asked for a setting that it has not declared: " + name));
  }

  private RunFailedException fault(String action) {
    return new RunFailedException("routing protocol " + protocolName + " " + action);
  }
}
