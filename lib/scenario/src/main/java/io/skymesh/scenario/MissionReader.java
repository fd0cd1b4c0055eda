package io.skymesh.scenario;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads {@code mission}. Under any routing but AeroRP it is checked and unused. */
final class MissionReader {
  private static final int MAX_STATIONS = 64;
  private static final int MAX_GROUPS = Mission.EVERYONE;

  private MissionReader() {}

  static Mission read(
      ConfigValue mission, RunConfig config, List<NodeSpec> nodes, List<String> warnings) {
    mission.allow("stations", "relays", "groups");
    List<Integer> stations = choose(mission, "stations", config, nodes);
    List<Integer> relays = choose(mission, "relays", config, nodes);
    if (stations.size() > MAX_STATIONS) {
      throw mission.get("stations").fault("over the limit of " + MAX_STATIONS + " ground stations");
    }
    if (stations.stream().anyMatch(relays::contains)) {
      throw mission.get("relays").fault("a ground station cannot be a relay too");
    }
    List<Mission.Group> groups = new ArrayList<>();
    for (ConfigValue group : mission.list("groups")) {
      int ip = groupAddress(group.allow("address", "members").get("address"));
      if (groups.size() == MAX_GROUPS || groups.stream().anyMatch(other -> other.ip() == ip)) {
        throw group.fault(
            groups.size() == MAX_GROUPS
                ? "over the limit of " + MAX_GROUPS + " groups"
                : "an earlier group has this address");
      }
      groups.add(
          new Mission.Group(
              ip,
              NodeSelector.choose(nodes, group.get("members")).stream()
                  .map(NodeSpec::address)
                  .toList()));
    }
    NetworkSpec network = config.network();
    if (!network.routing().equals(NetworkSpec.AERO)) {
      return new Mission(nodes.size(), List.of(), List.of(), List.of(), List.of(), List.of());
    }
    checkGround(mission, network, stations, nodes);
    if (stations.isEmpty()
        && Stream.of("topologyUpdates", "linkUpdates")
            .anyMatch(key -> network.options().getOrDefault(key, 0L) > 0)) {
      warnings.add(
          mission.describe(
              "names no 'stations', so nobody sends the updates that aerorp's options ask for"));
    }
    return new Mission(nodes.size(), stations, relays, groups, List.of(), List.of());
  }

  static int groupAddress(ConfigValue address) {
    int ip =
        address.text().matches(GatewayReader.DOTTED)
            ? Stream.of(address.text().split("\\.", -1))
                .mapToInt(Integer::parseInt)
                .reduce(0, (high, low) -> high << 8 | low)
            : 0;
    if (ip >>> 28 != 0xe) {
      throw address.fault(
          "expected an IPv4 multicast address such as 239.1.1.1, but found "
              + Text.quote(address.text()));
    }
    return ip;
  }

  /**
   * A packet that one station takes for another crosses the ground, and the report must count paths
   * as it goes.
   */
  private static void checkGround(
      ConfigValue mission, NetworkSpec network, List<Integer> stations, List<NodeSpec> nodes) {
    List<Integer> wired =
        nodes.stream().filter(node -> node.has(network.backbone())).map(NodeSpec::address).toList();
    if (!wired.equals(stations) && (stations.size() > 1 || !wired.isEmpty())) {
      throw mission.fault(
          "several ground stations need network.backbone, a radio that stands for their ground"
              + " network: all of them must have it, and no other node");
    }
  }

  private static List<Integer> choose(
      ConfigValue mission, String key, RunConfig config, List<NodeSpec> nodes) {
    return mission.has(key)
        ? NodeSelector.choose(nodes, mission.get(key)).stream()
            .map(node -> TrafficReader.end(config, mission.get(key), node).address())
            .toList()
        : List.of();
  }
}
