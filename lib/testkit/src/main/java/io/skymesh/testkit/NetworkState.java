package io.skymesh.testkit;

import io.skymesh.api.config.ConfigValue;
import io.skymesh.api.config.Settings;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.RoutingOptions;
import io.skymesh.protocols.routing.RoutingProtocol;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** What the parts of one {@link TestNetwork} share: its options, its nodes and its history. */
final class NetworkState {
  final RoutingProtocol protocol;
  final Channel channel;
  final VirtualClock clock = new VirtualClock();
  final PacketAccounting accounting;
  final List<TestNode> nodes = new ArrayList<>();
  final List<Transmission> transmissions = new ArrayList<>();
  final Map<String, Integer> counters = new TreeMap<>();

  long seed = 1;
  int hopLimit = 64;
  boolean acknowledgements;
  boolean oracle = true;
  List<Integer> stations = List.of();
  List<Integer> relays = List.of();
  IntConsumer beforeEachHop = _ -> {};

  private final Map<String, Object> givenSettings = new LinkedHashMap<>();
  private @Nullable RoutingOptions options;

  NetworkState(RoutingProtocol protocol, boolean directional) {
    this.protocol = protocol;
    accounting = new PacketAccounting(protocol.broadcastsData());
    channel = directional ? new DirectionalChannel(this) : new OmniChannel(this);
  }

  /** The node with an address, or null if there is none. */
  @Nullable TestNode find(int address) {
    return address >= 0 && address < nodes.size() ? nodes.get(address) : null;
  }

  void set(String key, Object value) {
    requireNotStarted("a setting");
    givenSettings.put(key, value);
  }

  /** Routers may read some options only once, so a later change would have no effect. */
  void requireNotStarted(String option) {
    if (options != null) {
      throw new IllegalStateException(option + " must be given before the first router starts");
    }
  }

  /** The protocol's settings. The first call checks them, and ends the time for giving more. */
  RoutingOptions options() {
    if (options == null) {
      ConfigValue given = ConfigValue.of("the settings of " + protocol.name(), givenSettings);
      Settings settings = Settings.of(given, RoutingOptions.keysOf(protocol)).checkAll();
      protocol
          .check(settings, missionPlan())
          .forEach(warning -> System.err.println("warning: " + warning));
      options = new RoutingOptions(protocol, given);
    }
    return options;
  }

  void runUntil(long timeNs) {
    clock.runUntil(timeNs);
    settle();
  }

  /** Brings the outcomes of copied packets up to date. */
  void settle() {
    accounting.dropPacketsWithoutCopies(
        nodes.stream().flatMap(node -> node.host().bufferedPackets().stream()));
  }

  MissionPlan missionPlan() {
    return new MissionPlan(nodes.size(), stations, relays);
  }
}
