package io.skymesh.protocols.planar;

import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.List;

/**
 * DC-GG. It takes a spanning forest of the Gabriel graph, and then as many of its other edges as
 * fit, longest first.
 */
public final class DcGg implements TopologyAlgorithm {
  @Override
  public String name() {
    return "dc-gg";
  }

  @Override
  public List<Edge> connect(Community community) {
    return Selection.forestAndRest(community, Candidates.gabriel(community));
  }
}
