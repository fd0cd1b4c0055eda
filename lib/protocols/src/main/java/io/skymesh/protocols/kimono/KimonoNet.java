package io.skymesh.protocols.kimono;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.protocols.geographic.ForwardingState;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;
import java.util.Set;

/**
 * KimonoNet: greedy and perimeter forwarding, among neighbours whose positions are predicted from
 * two-hop beacons.
 */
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
  public final List<Key<?>> keys() {
    return KimonoOptions.KEYS;
  }

  @Override
  public Set<RouterInput> ignores(Settings settings) {
    return Set.of(RouterInput.MTU, RouterInput.OVERHEARD_FRAMES);
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new KimonoRouter(node, true);
  }

  @Override
  public String modeOf(byte[] header) {
    return ForwardingState.modeAt(header, DataHeader.FORWARDING_STATE_AT);
  }
}
