package io.skymesh.protocols.geographic;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import org.jspecify.annotations.Nullable;

/**
 * What a node knows when it forwards a packet towards a target. The node has at least one
 * neighbour.
 *
 * @param planar the node's links in the planar subgraph, which face routing follows
 */
public record LocalView(int address, Surroundings now, Surroundings planar, Vec3 target) {

  public Vec3 site() {
    return now.position().up();
  }

  public double distanceM(Vec3 point) {
    return Sphere.chordM(point, target);
  }

  /** The greedy next hop, or null at a local minimum. */
  public @Nullable Neighbour greedy() {
    return NeighbourSelector.nearest(now, target);
  }

  /**
   * The first planar edge after the bearing of a point, by the right-hand or the left-hand rule.
   */
  public Neighbour nextEdge(Vec3 from, boolean rightHand) {
    return NeighbourSelector.sweep(planar, from, rightHand);
  }

  /** A 32-bit identifier of the directed edge from this node to a neighbour. */
  public int edgeId(Neighbour next) {
    return address << 16 | next.address();
  }
}
