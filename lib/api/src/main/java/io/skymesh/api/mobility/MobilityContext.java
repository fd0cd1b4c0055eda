package io.skymesh.api.mobility;

import io.skymesh.core.Seeds;
import java.util.Random;

/**
 * What a {@link MobilityModel} may know of the scenario.
 *
 * @param count the number of nodes in the entry
 * @param untilNs the time until which the motion is needed
 * @param frame converts x and y, which count from the entry's {@code centre} or else from the
 *     scenario's origin
 */
public record MobilityContext(long seed, int count, long untilNs, FlatFrame frame) {
  /**
   * Random numbers that depend only on the seed, a purpose and a node's id. A node that takes its
   * draws from here moves the same way however many other nodes there are.
   */
  public Random random(String purpose, String id) {
    return Seeds.stream(seed, purpose, id);
  }
}
