package io.skymesh.protocols.topology;

import io.skymesh.api.Plugin;
import io.skymesh.api.config.Settings;
import java.util.List;

/**
 * Chooses links among the nodes that one node knows. Every node runs the algorithm on its own
 * community, and points its terminals at its own neighbours in the result. A link forms where both
 * ends have chosen it. Threads share an algorithm, so {@link #connect} must not change any state.
 */
public interface TopologyAlgorithm extends Plugin {
  /** The value of {@code network.topology.algorithm} that chooses it. */
  @Override
  String name();

  /**
   * This algorithm with the settings of {@code network.topology.options.NAME}. An algorithm that
   * declares {@link #keys} returns a new instance that holds their values, and Skymesh calls {@link
   * #connect} on that instance. To refuse the settings, throw {@link Settings#fault}.
   */
  default TopologyAlgorithm configure(Settings settings) {
    return this;
  }

  /**
   * Chooses the links. Each must be within reach, and no member may get more links than it has
   * terminals.
   */
  List<Edge> connect(Community community);
}
