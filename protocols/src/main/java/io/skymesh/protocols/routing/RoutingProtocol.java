package io.skymesh.protocols.routing;

/** A routing protocol, found by {@link java.util.ServiceLoader} and named in a scenario. */
public interface RoutingProtocol {
  /** The value of {@code network.routing} that chooses it. */
  String name();

  /** Whether it works only over a directional radio. */
  default boolean needsDirectionalRadio() {
    return false;
  }

  /** Makes the router of one node. */
  Router newRouter(RouterContext node);
}
