package io.skymesh.protocols.topology;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Reach;
import io.skymesh.core.geo.Sphere;
import java.util.List;

/**
 * The nodes that one node knows, itself included, at the positions they will have at one epoch.
 *
 * @param members in order of address
 * @param reach of the directional radio
 */
public record Community(List<Member> members, Reach reach) {
  /** A node with directional terminals. */
  public record Member(int address, Fix position, int terminals) {}

  /** Whether an edge is within range and above the horizon. */
  public boolean canLink(Edge edge) {
    return reach.obstacle(members.get(edge.a()).position(), members.get(edge.b()).position())
        == null;
  }

  /** An edge's length over the ground. */
  public double lengthM(Edge edge) {
    return Sphere.chordM(
        members.get(edge.a()).position().up(), members.get(edge.b()).position().up());
  }
}
