package io.skymesh.protocols.routing;

import io.skymesh.api.Plugin;
import io.skymesh.core.scenario.Setting;
import java.util.List;

/** A routing protocol, found by {@link java.util.ServiceLoader} and named in a scenario. */
public interface RoutingProtocol extends Plugin {
  /** The value of {@code network.routing} that chooses it. */
  @Override
  String name();

  /** Whether it works only over a directional radio. */
  default boolean needsDirectionalRadio() {
    return false;
  }

  /** Whether it works only over an omni radio. */
  default boolean needsOmniRadio() {
    return false;
  }

  /** Whether it can use {@code network.backbone}. */
  default boolean usesBackbone() {
    return false;
  }

  /**
   * Whether an omni radio's {@code queueing} is to default to {@code priority} whatever its {@code
   * mac}.
   */
  default boolean usesPriorities() {
    return false;
  }

  /** Whether an omni radio's {@code overhear} is to default to true. */
  default boolean overhears() {
    return false;
  }

  /** What it takes from {@code network.options}, under its name. */
  default List<Setting> settings() {
    return List.of();
  }

  /**
   * How a data frame was forwarded, for the map: "greedy", "face" or a word of the protocol's own;
   * empty if it has no modes.
   *
   * @param header the frame up to its IP packet
   */
  default String modeOf(byte[] header) {
    return "";
  }

  /** Makes the router of one node. It may send and set timers from here on. */
  Router newRouter(RouterContext node);
}
