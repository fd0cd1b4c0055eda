package io.skymesh.protocols.geographic;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import org.jspecify.annotations.Nullable;

/**
 * A node that has neighbours, as a packet for some target finds it.
 *
 * @param planar those of its links that faces are made of
 */
public record Junction(int address, Surroundings now, Surroundings planar, Vec3 target) {

  public Vec3 site() {
    return now.position().up();
  }

  public double distanceM(Vec3 point) {
    return Sphere.chordM(point, target);
  }

  /** Null at a local minimum. */
  public @Nullable Neighbour greedy() {
    return Compass.nearest(now, target);
  }

  /** The edge after a point's bearing, by the right-hand rule or else the left. */
  public Neighbour turn(Vec3 from, boolean rightHand) {
    return Compass.sweep(planar, from, rightHand);
  }

  /** Names the edge from here to a neighbour in 32 bits. */
  public int edgeTo(Neighbour next) {
    return address << 16 | next.address();
  }
}
