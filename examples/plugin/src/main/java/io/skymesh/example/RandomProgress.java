package io.skymesh.example;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

/**
 * Geographic routing that spreads its load. Each hop goes to a random one of the few neighbours
 * that bring a packet nearest to its destination.
 *
 * <p>Skymesh finds this class through the file in {@code META-INF/services} that names it.
 */
public final class RandomProgress implements RoutingProtocol {
  static final Key<Integer> CHOICES =
      Key.of(
          "choices",
          ValueType.integer(1, 32),
          "2",
          "Among how many of the best neighbours a node chooses. With 1, routing is greedy.");

  @Override
  public String name() {
    return "random-progress";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(CHOICES);
  }

  /** A directional radio tells a router its neighbours, so the protocol needs no beacons. */
  @Override
  public boolean needsDirectionalRadio() {
    return true;
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new RandomProgressRouter(node, node.option(CHOICES));
  }
}
