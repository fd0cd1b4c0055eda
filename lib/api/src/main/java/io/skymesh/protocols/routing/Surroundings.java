package io.skymesh.protocols.routing;

import io.skymesh.core.geo.Fix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node's links for as long as none of them changes, within one epoch.
 *
 * @param epochNs the epoch's start, at which all these positions hold
 */
public record Surroundings(long epochNs, Fix position, List<Neighbour> neighbours) {

  /** The neighbour with an address, or null. */
  public @Nullable Neighbour neighbour(int address) {
    for (int i = 0; i < neighbours.size(); i++) {
      Neighbour neighbour = neighbours.get(i);
      if (neighbour.address() == address) {
        return neighbour;
      }
    }
    return null;
  }
}
