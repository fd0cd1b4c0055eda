package io.skymesh.api;

import io.skymesh.api.config.Key;
import java.util.List;

/**
 * A model that a scenario chooses by name. Each kind of model is an interface that extends this
 * one, and {@link java.util.ServiceLoader} finds its implementations.
 *
 * <p>A process has one instance of each plug-in, which all its threads and runs share. A plug-in
 * therefore keeps no state of its own: state belongs in the objects that it creates.
 */
public interface Plugin {
  /** The name by which a scenario chooses this plug-in. It is unique within its kind. */
  String name();

  /**
   * The settings that a scenario can give this plug-in. Skymesh checks them before a run starts,
   * refuses any other key, and lists them in the JSON Schema.
   */
  default List<Key<?>> keys() {
    return List.of();
  }
}
