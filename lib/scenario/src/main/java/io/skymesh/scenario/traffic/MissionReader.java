package io.skymesh.scenario.traffic;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.core.Text;
import io.skymesh.core.control.RunConfig;
import io.skymesh.core.scenario.Mission;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.scenario.nodes.NodeSelector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Declares and reads {@code mission}. Under a routing protocol that does not use a mission plan,
 * only its groups have an effect.
 */
public final class MissionReader {
  private static final int MAX_STATIONS = 64;
  private static final int MAX_GROUPS = Mission.EVERYONE;
  private static final ValueType<ConfigValue> NODES =
      ValueType.oneOrList(ValueType.text()).unread();

  private static final Key<ConfigValue> STATIONS =
      Key.optional("stations", NODES, "The ground stations. Every node knows where they are.");
  private static final Key<ConfigValue> RELAYS =
      Key.optional("relays", NODES, "The relay aircraft, which other nodes prefer as a next hop.");
  private static final Key<Integer> ADDRESS =
      Key.required(
          "address",
          ValueType.text().readBy(MissionReader::groupAddress),
          "An IPv4 multicast address, such as 239.1.1.1.");
  private static final Key<ConfigValue> MEMBERS =
      Key.required("members", NODES, "The nodes that receive the group's packets.");
  private static final Key<List<Settings>> GROUPS =
      Key.list(
          "groups", ValueType.list(ValueType.section(ADDRESS, MEMBERS)), "The multicast groups.");

  public static final Key<Settings> KEY =
      Key.section(
          "mission",
          ValueType.section(STATIONS, RELAYS, GROUPS),
          "The multicast groups, and the mission plan for a routing protocol that uses one.");

  private MissionReader() {}

  public static Mission read(Settings mission, RunConfig config, List<NodeSpec> nodes) {
    List<Integer> stations = choose(mission, STATIONS, config, nodes);
    List<Integer> relays = choose(mission, RELAYS, config, nodes);
    if (stations.size() > MAX_STATIONS) {
      throw mission.fault(STATIONS, "over the limit of " + MAX_STATIONS + " ground stations");
    }
    if (stations.stream().anyMatch(relays::contains)) {
      throw mission.fault(RELAYS, "a ground station cannot be a relay too");
    }
    List<Mission.Group> groups = groups(mission, nodes);
    NetworkSpec network = config.network();
    if (!network.needs().missionPlan()) {
      String reason = "routing '" + network.routing() + "' uses no mission plan";
      if (groups.isEmpty() || network.external()) {
        mission.value().markUnused(reason);
      } else {
        mission.warnUnused(reason, STATIONS, RELAYS);
      }
      return new Mission(nodes.size(), List.of(), List.of(), groups, List.of(), List.of());
    }
    checkGroundNetwork(mission, network, stations, nodes);
    return new Mission(nodes.size(), stations, relays, groups, List.of(), List.of());
  }

  private static List<Mission.Group> groups(Settings mission, List<NodeSpec> nodes) {
    List<Mission.Group> groups = new ArrayList<>();
    for (Settings group : mission.get(GROUPS)) {
      int ip = group.get(ADDRESS);
      if (groups.size() == MAX_GROUPS) {
        throw group.fault("over the limit of " + MAX_GROUPS + " groups");
      }
      if (groups.stream().anyMatch(other -> other.ip() == ip)) {
        throw group.fault("an earlier group has this address");
      }
      List<NodeSpec> members = NodeSelector.choose(nodes, group.get(MEMBERS));
      groups.add(new Mission.Group(ip, members.stream().map(NodeSpec::address).toList()));
    }
    return groups;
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
   * A packet that one station receives for another station crosses the ground network. The channel
   * must know that network as a radio, or the report's count of reachable packets would be wrong.
   */
  private static void checkGroundNetwork(
      Settings mission, NetworkSpec network, List<Integer> stations, List<NodeSpec> nodes) {
    List<Integer> wired =
        nodes.stream().filter(node -> node.has(network.backbone())).map(NodeSpec::address).toList();
    if (!wired.equals(stations) && (stations.size() > 1 || !wired.isEmpty())) {
      throw mission.fault(
          "several ground stations need network.backbone, a radio that stands for their ground"
              + " network: all of them must have it, and no other node");
    }
  }

  private static List<Integer> choose(
      Settings mission, Key<ConfigValue> key, RunConfig config, List<NodeSpec> nodes) {
    return mission.has(key)
        ? NodeSelector.choose(nodes, mission.get(key)).stream()
            .map(node -> TrafficReader.requireDataRadio(config, mission.get(key), node).address())
            .toList()
        : List.of();
  }
}
