package io.skymesh.protocols.pointing;

import io.skymesh.protocols.topology.Community;
import io.skymesh.protocols.topology.Edge;
import java.util.ArrayList;
import java.util.List;

/**
 * The links that the algorithm chooses for one node's community at one instant.
 *
 * @param self the node's index among the members; negative if the node is inside a weather cell
 */
record CommunityLinks(Community community, List<Edge> edges, int self) {

  /** The addresses that the node is linked to. */
  List<Integer> peers() {
    List<Integer> peers = new ArrayList<>();
    for (Edge edge : edges) {
      if (edge.touches(self)) {
        peers.add(community.members().get(edge.other(self)).address());
      }
    }
    return peers;
  }

  /** The place of the member with an address; negative if there is none. */
  int member(int address) {
    return member(community, address);
  }

  static int member(Community community, int address) {
    for (int i = 0; i < community.members().size(); i++) {
      if (community.members().get(i).address() == address) {
        return i;
      }
    }
    return -1;
  }

  /** Whether the node could have a link to another without crossing any of these edges. */
  boolean hasRoomFor(int address) {
    Edge link = new Edge(self, member(address));
    return self >= 0
        && link.b() >= 0
        && community.canLink(link)
        && edges.stream().noneMatch(edge -> community.cross(link, edge));
  }
}
