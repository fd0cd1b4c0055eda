package io.skymesh.protocols.topology;

import io.skymesh.api.Plugin;
import java.util.List;

/**
 * Chooses links among the nodes that one node knows. Every node runs it on its own community and
 * points at its own neighbours in the result; a link forms where both ends chose it. Found by
 * {@link java.util.ServiceLoader}, and shared between threads, so it keeps no state.
 */
public interface TopologyAlgorithm extends Plugin {
  /** The value of {@code network.topology.algorithm} that chooses it. */
  @Override
  String name();

  /** Links that are each within reach, and at most as many at a member as it has terminals. */
  List<Edge> connect(Community community);
}
