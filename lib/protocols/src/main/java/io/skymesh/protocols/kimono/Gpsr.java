package io.skymesh.protocols.kimono;

import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import java.util.List;

/** GPSR, which is KimonoNet with beacons that list no neighbours. */
public final class Gpsr extends KimonoNet {
  @Override
  public String name() {
    return "gpsr";
  }

  @Override
  public List<String> check(Settings settings, MissionPlan plan) {
    settings.warnUnused("the beacons of " + name() + " list no neighbours", KimonoOptions.PEERS);
    return List.of();
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new KimonoRouter(node, false);
  }
}
