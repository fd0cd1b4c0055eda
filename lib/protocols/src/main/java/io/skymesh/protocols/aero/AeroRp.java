package io.skymesh.protocols.aero;

import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.Setting;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

/** Time-to-intercept routing over AeroNP. */
public final class AeroRp implements RoutingProtocol {
  @Override
  public String name() {
    return NetworkSpec.AERO;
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
  public List<Setting> settings() {
    return List.of(
        Setting.flag("beacons", true),
        Setting.time("beacon", "10s", "100ms", "10min"),
        Setting.flag("stealth", false),
        Setting.count("ferry", 400, 0, 100_000),
        Setting.time("hold", "30s", "10ms", "1h"),
        Setting.count("queue", 200, 4, 100_000),
        Setting.count("share", 100, 1, 100),
        Setting.flag(NetworkSpec.PASS_DAMAGED, true),
        Setting.time("topologyUpdates", "0s", "0s", "30s"),
        Setting.time("linkUpdates", "0s", "0s", "30s"),
        Setting.time("trigger", "1s", "0s", "30s"),
        Setting.flag("rebroadcast", true),
        Setting.flag("flightPlan", false));
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new AeroRouter((MissionPort) node).start();
  }
}
