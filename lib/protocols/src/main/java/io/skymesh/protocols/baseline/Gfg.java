package io.skymesh.protocols.baseline;

import io.skymesh.protocols.geographic.Course;
import io.skymesh.protocols.geographic.GfgCourse;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;

/** Greedy-Face-Greedy of Bose, Morin, Stojmenovic and Urrutia. */
public final class Gfg implements RoutingProtocol {
  @Override
  public String name() {
    return "gfg";
  }

  @Override
  public boolean needsDirectionalRadio() {
    return true;
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new GeographicRouter(node, GfgCourse::new);
  }

  @Override
  public String modeOf(byte[] header) {
    return Course.modeAt(header, GeographicRouter.COURSE_AT);
  }
}
