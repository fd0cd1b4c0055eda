package io.skymesh.protocols.kimono;

import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;

/** GPSR, which is KimonoNet with beacons that list no neighbours. */
public final class Gpsr extends KimonoNet {
  @Override
  public String name() {
    return "gpsr";
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new KimonoRouter(node, false);
  }
}
