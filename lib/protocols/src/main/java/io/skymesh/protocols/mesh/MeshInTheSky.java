package io.skymesh.protocols.mesh;

import io.skymesh.api.config.Key;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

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
  public Router newRouter(RouterContext node) {
    return new MeshHooks(node).start();
  }
}
