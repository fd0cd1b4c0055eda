package io.skymesh.protocols.baseline;

import io.skymesh.api.config.Settings;
import io.skymesh.protocols.geographic.ForwardingState;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.Set;

/**
 * GOAFR+ of Kuhn, Wattenhofer, Zhang and Zollinger, with the constants of the dissertation's 4.13.
 */
public final class GoafrPlus implements RoutingProtocol {
  @Override
  public String name() {
    return "goafr+";
  }

  @Override
  public boolean needsDirectionalRadio() {
    return true;
  }

  @Override
  public Set<RouterInput> ignores(Settings settings) {
    return Set.of(RouterInput.MTU, RouterInput.DSCP, RouterInput.OVERHEARD_FRAMES);
  }

  @Override
  public boolean keepsNoFrames() {
    return true;
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new GeographicRouter(node, GoafrCourse::new);
  }

  @Override
  public String modeOf(byte[] header) {
    return ForwardingState.modeAt(header, GeographicRouter.COURSE_AT);
  }
}
