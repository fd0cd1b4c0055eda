package io.skymesh.protocols.kimono;

import io.skymesh.core.scenario.Setting;
import io.skymesh.protocols.geographic.ForwardingState;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

/** Greedy and perimeter forwarding among neighbours that are predicted from two hops of beacons. */
public class KimonoNet implements RoutingProtocol {
  @Override
  public String name() {
    return "kimononet";
  }

  @Override
  public final boolean needsOmniRadio() {
    return true;
  }

  @Override
  public final boolean usesPriorities() {
    return true;
  }

  @Override
  public final List<Setting> settings() {
    return List.of(
        Setting.time("beacon", "10s", "10ms", "1h"),
        Setting.count("misses", 1, 0, 100),
        Setting.count("peers", 30, 0, 190),
        Setting.flag("acknowledge", true),
        Setting.flag("predict", true),
        Setting.time("delay", "0s", "0s", "1h"));
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new KimonoRouter(node, true);
  }

  @Override
  public String modeOf(byte[] header) {
    return ForwardingState.modeAt(header, DataHeader.COURSE_AT);
  }
}
