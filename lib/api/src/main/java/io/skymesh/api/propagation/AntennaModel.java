package io.skymesh.api.propagation;

import io.skymesh.api.Plugin;
import io.skymesh.api.config.Settings;

/**
 * A plug-in that gives an antenna's gain in each direction. A scenario chooses one with the key
 * {@code antenna} of a radio's {@code budget}, and the antenna's own keys stand beside that key.
 * Every node that has the radio has this antenna, and both sends and receives with it.
 */
public interface AntennaModel extends Plugin {
  /**
   * Sets the antenna up for one radio. Skymesh calls this when it checks a scenario, and again in
   * each shard of the channel. Only one thread uses each result.
   *
   * @param settings the values of this plug-in's {@link #keys}
   */
  AntennaPattern newPattern(double frequencyHz, Settings settings);
}
