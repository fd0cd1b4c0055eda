package io.skymesh.protocols.planar;

import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.List;

/**
 * DC-DT. It takes a spanning forest of the Delaunay triangulation, and then as many of its other
 * edges as fit, longest first.
 */
public final class DcDt implements TopologyAlgorithm {
  @Override
  public String name() {
    return "dc-dt";
  }

  @Override
  public List<Edge> connect(Community community) {
    return Selection.forestAndRest(community, Candidates.delaunay(community));
  }
}
