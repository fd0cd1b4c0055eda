package io.skymesh.protocols.mesh;

import io.skymesh.core.scenario.Setting;
import io.skymesh.protocols.aodv.Aodv;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;
import java.util.stream.Stream;

/** The nodes that have {@code network.backbone} are its mesh points. */
public final class MeshInTheSky implements RoutingProtocol {
  @Override
  public String name() {
    return "mesh-in-the-sky";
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
  public List<Setting> settings() {
    return Stream.concat(
            Stream.of(
                Setting.flag("clusters", true),
                Setting.flag("buffer", true),
                Setting.time("hold", "30s", "1s", "24h"),
                Setting.time("hello", "1s", "10ms", "1h")),
            Aodv.settingsWith(1_024).stream().filter(setting -> !setting.name().equals("hello")))
        .toList();
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new MeshVariant(node).start();
  }
}
