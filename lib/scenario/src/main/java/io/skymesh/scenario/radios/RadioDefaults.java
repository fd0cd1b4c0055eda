package io.skymesh.scenario.radios;

/**
 * The defaults of omni radios that depend on the routing protocol.
 *
 * @param usesPriorities whether {@code queueing} defaults to {@code priority} with every MAC
 * @param overhears whether radios overhear unless the scenario says otherwise
 */
public record RadioDefaults(boolean usesPriorities, boolean overhears) {}
