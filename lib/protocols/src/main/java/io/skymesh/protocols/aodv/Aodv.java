package io.skymesh.protocols.aodv;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RouterInput;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** AODV without local repair or subnets. */
public final class Aodv implements RoutingProtocol {
  /**
   * The keys of a protocol that is built on AODV: its own, and then those of AODV that it does not
   * replace.
   */
  public static List<Key<?>> keysWith(List<Key<?>> own) {
    List<String> replaced = own.stream().map(Key::name).toList();
    return Stream.concat(
            own.stream(), AodvOptions.KEYS.stream().filter(key -> !replaced.contains(key.name())))
        .toList();
  }

  @Override
  public String name() {
    return "aodv";
  }

  @Override
  public List<Key<?>> keys() {
    return AodvOptions.KEYS;
  }

  @Override
  public Set<RouterInput> ignores(Settings settings) {
    return Set.of(
        RouterInput.LOCATION, RouterInput.MTU, RouterInput.DSCP, RouterInput.OVERHEARD_FRAMES);
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new AodvRouter(node, new AodvHooks(node)).start();
  }
}
