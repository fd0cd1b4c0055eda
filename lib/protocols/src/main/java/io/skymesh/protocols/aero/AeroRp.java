package io.skymesh.protocols.aero;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

/**
 * AeroRP, which forwards each packet to the neighbour with the shortest time to intercept its
 * destination. Its packets have AeroNP headers.
 */
public final class AeroRp implements RoutingProtocol {
  @Override
  public String name() {
    return "aerorp";
  }

  @Override
  public boolean needsOmniRadio() {
    return true;
  }

  @Override
  public boolean usesBackbone() {
    return true;
  }

  @Override
  public boolean overhears() {
    return true;
  }

  @Override
  public boolean usesMissionPlan() {
    return true;
  }

  @Override
  public boolean carriesGroupTraffic() {
    return true;
  }

  @Override
  public boolean acceptsDamagedFrames(Settings settings) {
    return settings.get(AeroOptions.PASS_DAMAGED);
  }

  @Override
  public List<Key<?>> keys() {
    return AeroOptions.KEYS;
  }

  @Override
  public List<String> check(Settings settings, MissionPlan plan) {
    boolean wantsUpdates =
        settings.get(AeroOptions.TOPOLOGY_UPDATES) > 0
            || settings.get(AeroOptions.LINK_UPDATES) > 0;
    return wantsUpdates && plan.stations().isEmpty()
        ? List.of(
            settings.describe(
                "the mission names no 'stations', so nobody sends the updates that these options"
                    + " ask for"))
        : List.of();
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new AeroRouter(node).start();
  }
}
