package io.skymesh.protocols.planar;

import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.List;

/** DCP-Kruskal. It takes a spanning forest of all pairs in reach, without crossings. */
public final class DcpKruskal implements TopologyAlgorithm {
  @Override
  public String name() {
    return "dcp-kruskal";
  }

  @Override
  public List<Edge> connect(Community community) {
    Selection forest = new Selection(community, true);
    forest.span(Candidates.all(community));
    return forest.chosen();
  }
}
