package io.skymesh.protocols.planar;

import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import io.skymesh.protocols.topology.TopologyAlgorithm;
import java.util.List;

/**
 * DCP-TRT. It takes a spanning forest, and then as many edges as fit, longest first, of a second
 * forest that shares no edge with the first.
 */
public final class DcpTrt implements TopologyAlgorithm {
  @Override
  public String name() {
    return "dcp-trt";
  }

  @Override
  public List<Edge> connect(Community community) {
    Selection first = new Selection(community, true);
    Selection second = new Selection(community, true);
    second.span(first.span(Candidates.all(community)));
    second.chosen().reversed().forEach(first::offer);
    return first.chosen();
  }
}
