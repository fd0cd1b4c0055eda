package io.skymesh.api.propagation;

import io.skymesh.api.Plugin;
import io.skymesh.api.config.Settings;

/**
 * A plug-in that says how much a signal weakens between two nodes. A scenario chooses one with the
 * key {@code model} of a radio's {@code budget}, and the model's own keys stand beside that key.
 *
 * <pre>
 * signal = power + sender's gain - path loss + receiver's gain - further loss
 * </pre>
 *
 * <p>A node hears a frame if the signal is at or above the budget's threshold. The signal also
 * decides the bit error rate, and routers are told of it.
 */
public interface PropagationLossModel extends Plugin {
  /**
   * Sets the model up for one radio. Skymesh calls this when it checks a scenario, and again in
   * each shard of the channel. Only one thread uses each result.
   *
   * @param settings the values of this plug-in's {@link #keys}
   */
  PathLoss newPathLoss(double frequencyHz, Settings settings);
}
