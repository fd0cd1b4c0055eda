package io.skymesh.protocols.dsdv;

import io.skymesh.core.scenario.Setting;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

/** DSDV, with triggered updates for new sequence numbers too. */
public final class Dsdv implements RoutingProtocol {
  @Override
  public String name() {
    return "dsdv";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        Setting.time("update", "15s", "100ms", "1h"),
        Setting.time("trigger", "1s", "10ms", "1h"),
        Setting.count("misses", 3, 2, 100),
        Setting.flag("settling", true));
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new DsdvRouter(node).start();
  }
}
