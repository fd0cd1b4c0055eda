package io.skymesh.protocols.olsr;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;
import java.util.Set;

/**
 * OLSR's core functions for nodes with one interface, with link layer notification (section 13).
 */
public final class Olsr implements RoutingProtocol {
  @Override
  public String name() {
    return "olsr";
  }

  @Override
  public List<Key<?>> keys() {
    return OlsrOptions.KEYS;
  }

  @Override
  public Set<RouterInput> ignores(Settings settings) {
    return Set.of(
        RouterInput.LOCATION, RouterInput.MTU, RouterInput.DSCP, RouterInput.OVERHEARD_FRAMES);
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new OlsrRouter(node).start();
  }
}
