package io.skymesh.protocols.dsdv;

import io.skymesh.api.config.Key;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

/** DSDV. A new sequence number triggers an incremental update, just as a new metric does. */
public final class Dsdv implements RoutingProtocol {
  @Override
  public String name() {
    return "dsdv";
  }

  @Override
  public List<Key<?>> keys() {
    return DsdvOptions.KEYS;
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new DsdvRouter(node).start();
  }
}
