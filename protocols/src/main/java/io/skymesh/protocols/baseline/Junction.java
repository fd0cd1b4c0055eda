package io.skymesh.protocols.baseline;

import io.skymesh.core.geo.Sphere;
import io.skymesh.core.geo.Vec3;
import io.skymesh.protocols.geographic.Compass;
import io.skymesh.protocols.routing.Neighbour;
import io.skymesh.protocols.routing.Surroundings;
import org.jspecify.annotations.Nullable;

/** A node that has neighbours, as a packet for some target finds it. */
record Junction(int address, Surroundings now, Vec3 target) {

  Vec3 site() {
    return now.position().up();
  }

  double distanceM(Vec3 point) {
    return Sphere.chordM(point, target);
  }

  /** Null at a local minimum. */
  @Nullable Neighbour greedy() {
    return Compass.nearest(now, target);
  }

  /** The edge after a point's bearing, by the right-hand rule or else the left. */
  Neighbour turn(Vec3 from, boolean rightHand) {
    return Compass.sweep(now, from, rightHand);
  }

  /** Names the edge from here to a neighbour in 32 bits. */
  int edgeTo(Neighbour next) {
    return address << 16 | next.address();
  }
}
