package io.skymesh.protocols.aero;

import io.skymesh.core.geo.Fix;
import io.skymesh.core.scenario.Mission;
import io.skymesh.protocols.routing.RouterContext;
import org.jspecify.annotations.Nullable;

/** What AeroRP needs of its node beyond what any router may have. */
public interface MissionPort extends RouterContext {
  Mission mission();

  /**
   * Where a node is or will be; null if it is absent then. Every node knows this of the ground
   * stations, and they know it of all, for a minute ahead.
   */
  @Nullable Fix planned(int node, long timeNs);

  double rateBps();

  int mtu();

  /** Whether neighbours hear the frames that are for others. */
  boolean isOverheard();

  /** Hands an IP packet for one of this node's groups to its applications. */
  void deliverToGroup(byte[] packet);
}
