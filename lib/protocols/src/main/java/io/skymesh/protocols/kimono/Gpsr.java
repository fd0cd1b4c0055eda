package io.skymesh.protocols.kimono;

import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;

/** KimonoNet's one-hop form: its beacons have no neighbours in them. */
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
