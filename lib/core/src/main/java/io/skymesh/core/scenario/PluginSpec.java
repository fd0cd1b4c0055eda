package io.skymesh.core.scenario;

import java.util.List;

/**
 * The plug-in that a scenario has chosen, in the form in which the controller sends it to the roles
 * that run it.
 *
 * @param settings the user's settings for the plug-in, as the API's {@code Settings} encodes them
 */
public record PluginSpec(String name, List<String> settings) {
  /** A plug-in with its default settings. */
  public PluginSpec(String name) {
    this(name, List.of());
  }
}
