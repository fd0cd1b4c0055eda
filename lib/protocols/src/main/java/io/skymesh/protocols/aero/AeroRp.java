package io.skymesh.protocols.aero;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;
import java.util.Set;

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
    AeroOptions.warnUnused(settings, plan);
    return List.of();
  }

  @Override
  public Set<RouterInput> ignores(Settings settings) {
    return AeroOptions.wantsUpdates(settings) ? Set.of() : Set.of(RouterInput.MTU);
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new AeroRouter(node).start();
  }
}
