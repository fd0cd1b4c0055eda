package io.skymesh.protocols.tag;

import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.Set;

/** TAG without its topology awareness, which is the baseline of section 4.13.3. */
public final class TagUnaware implements RoutingProtocol {
  @Override
  public String name() {
    return "tag-unaware";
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
    return new TagRouter(node, new NextHopSelector(node, false));
  }

  @Override
  public String modeOf(byte[] header) {
    return TagHeader.modeOf(header);
  }
}
