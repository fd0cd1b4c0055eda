package io.skymesh.protocols.planar;

import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.List;

/** From the Gabriel graph, a spanning forest and then the rest, longest first. */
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
