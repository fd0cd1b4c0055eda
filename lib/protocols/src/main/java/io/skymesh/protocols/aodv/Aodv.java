package io.skymesh.protocols.aodv;

import io.skymesh.core.scenario.Setting;
import io.skymesh.protocols.routing.Router;
import io.skymesh.protocols.routing.RouterContext;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.List;

/** AODV without local repair or subnets. */
public final class Aodv implements RoutingProtocol {
  /** The settings of a protocol that is built on AODV, with its default for the buffer. */
  public static List<Setting> settingsWith(int bufferPackets) {
    return List.of(
        Setting.time("hello", "1s", "0s", "1h"),
        Setting.time("activeRoute", "3s", "100ms", "1h"),
        Setting.time("nodeTraversal", "40ms", "1ms", "60s"),
        Setting.count("diameter", 35, 1, 255),
        Setting.count("retries", 2, 0, 10),
        Setting.flag("expandingRing", true),
        Setting.flag("gratuitous", false),
        Setting.flag("replyAck", false),
        Setting.flag("rebootWait", true),
        Setting.time("jitter", "10ms", "0s", "10s"),
        Setting.count("packets", bufferPackets, 1, 100_000));
  }

  @Override
  public String name() {
    return "aodv";
  }

  @Override
  public List<Setting> settings() {
    return settingsWith(64);
  }

  @Override
  public Router newRouter(RouterContext node) {
    return new AodvRouter(node, new Variant(node)).start();
  }
}
