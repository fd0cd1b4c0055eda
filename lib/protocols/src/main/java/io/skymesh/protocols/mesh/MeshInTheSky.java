package io.skymesh.protocols.mesh;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;
import java.util.Set;

/**
 * Mesh in the Sky: AODV with clusters, locations and a disruption-tolerant buffer. The nodes that
 * have the radio {@code network.backbone} are the mesh points.
 */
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
  public List<Key<?>> keys() {
    return MeshOptions.KEYS;
  }

  @Override
  public Set<RouterInput> ignores(Settings settings) {
    return Set.of(
        RouterInput.LOCATION, RouterInput.MTU, RouterInput.DSCP, RouterInput.OVERHEARD_FRAMES);
  }

  @Override
  public List<String> check(Settings settings, MissionPlan plan) {
    MeshOptions.warnUnused(settings);
    return List.of();
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new MeshHooks(node).start();
  }
}
