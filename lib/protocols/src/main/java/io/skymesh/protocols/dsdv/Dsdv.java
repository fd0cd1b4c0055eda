package io.skymesh.protocols.dsdv;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;
import java.util.Set;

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
  public Set<RouterInput> ignores(Settings settings) {
    return Set.of(
        RouterInput.LOCATION, RouterInput.MTU, RouterInput.DSCP, RouterInput.OVERHEARD_FRAMES);
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new DsdvRouter(node).start();
  }
}
