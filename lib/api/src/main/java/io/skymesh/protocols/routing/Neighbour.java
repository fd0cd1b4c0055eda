package io.skymesh.protocols.routing;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.geo.Vec3;

/** A node at the other end of a locked terminal, and its position in this epoch. */
public record Neighbour(int address, Fix position) {

  /** Its place on the sphere. */
  public Vec3 site() {
    return position.up();
  }
}
