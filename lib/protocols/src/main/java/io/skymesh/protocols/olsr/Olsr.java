package io.skymesh.protocols.olsr;

import io.skymesh.core.scenario.Setting;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

/** OLSR's core, for nodes of one interface, with notice from the link layer (section 13). */
public final class Olsr implements RoutingProtocol {
  @Override
  public String name() {
    return "olsr";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        Setting.time("hello", "2s", "100ms", "20min"),
        Setting.time("tc", "5s", "100ms", "20min"),
        Setting.count("willingness", 3, 0, 7),
        Setting.flag("linkFeedback", true));
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new OlsrRouter(node).start();
  }
}
