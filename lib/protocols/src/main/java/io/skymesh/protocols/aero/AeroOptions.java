package io.skymesh.protocols.aero;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.protocols.routing.MissionPlan;
import io.skymesh.protocols.routing.RouterContext;
import java.util.List;

/** AeroRP's settings: their declarations, and the values that a router reads once. */
record AeroOptions(
    boolean beacons,
    long maxBeaconIntervalNs,
    boolean stealth,
    int ferryPackets,
    long holdNs,
    int queuePackets,
    int sharePercent,
    long topologyUpdatesNs,
    long linkUpdatesNs,
    long triggerNs,
    boolean rebroadcast,
    boolean flightPlan) {
  private static final Key<Boolean> BEACONS =
      Key.of(
          "beacons",
          ValueType.flag(),
          "true",
          "Whether a node that has nothing else to send broadcasts beacons.");
  private static final Key<Long> BEACON =
      Key.of(
          "beacon",
          ValueType.timeNs("100ms", "10min"),
          "10s",
          "The longest interval between beacons. A fast node uses a shorter one.");
  private static final Key<Boolean> STEALTH =
      Key.of(
          "stealth",
          ValueType.flag(),
          "false",
          "Whether nodes use the basic header, which reveals no position.");
  private static final Key<Integer> FERRY =
      Key.of(
          "ferry", ValueType.integer(0, 100_000), "400", "How many packets the ferry queue holds.");
  private static final Key<Long> HOLD =
      Key.of(
          "hold",
          ValueType.timeNs("10ms", "1h"),
          "30s",
          "How long each node may keep a packet in its ferry queue.");
  private static final Key<Integer> QUEUE =
      Key.of(
          "queue",
          ValueType.integer(4, 100_000),
          "200",
          "How many packets and messages the send queue holds.");
  private static final Key<Integer> SHARE =
      Key.of(
          "share",
          ValueType.integer(1, 100),
          "100",
          "The percentage of the radio's rate at which the send queue feeds the radio.");
  static final Key<Boolean> PASS_DAMAGED =
      Key.of(
          "passDamaged",
          ValueType.flag(),
          "true",
          "Whether frames with bit errors reach the receiving node.");
  private static final Key<Long> TOPOLOGY_UPDATES =
      Key.of(
          "topologyUpdates",
          ValueType.timeNs("0s", "30s"),
          "0s",
          "The period of the ground stations' topology updates, or 0s for none.");
  private static final Key<Long> LINK_UPDATES =
      Key.of(
          "linkUpdates",
          ValueType.timeNs("0s", "30s"),
          "0s",
          "The period of the ground stations' link updates, or 0s for none.");
  private static final Key<Long> TRIGGER =
      Key.of(
          "trigger",
          ValueType.timeNs("0s", "30s"),
          "1s",
          "How often a station checks whether it must send a triggered update, or 0s for never.");
  private static final Key<Boolean> REBROADCAST =
      Key.of(
          "rebroadcast",
          ValueType.flag(),
          "true",
          "Whether every node broadcasts each fragment of an update once more.");
  private static final Key<Boolean> FLIGHT_PLAN =
      Key.of(
          "flightPlan",
          ValueType.flag(),
          "false",
          "Whether stations know trajectories in advance. If not, they forecast straight flight.");

  static final List<Key<?>> KEYS =
      List.of(
          BEACONS,
          BEACON,
          STEALTH,
          FERRY,
          HOLD,
          QUEUE,
          SHARE,
          PASS_DAMAGED,
          TOPOLOGY_UPDATES,
          LINK_UPDATES,
          TRIGGER,
          REBROADCAST,
          FLIGHT_PLAN);

  static AeroOptions of(RouterContext node) {
    return new AeroOptions(
        node.option(BEACONS),
        node.option(BEACON),
        node.option(STEALTH),
        node.option(FERRY),
        node.option(HOLD),
        node.option(QUEUE),
        node.option(SHARE),
        node.option(TOPOLOGY_UPDATES),
        node.option(LINK_UPDATES),
        node.option(TRIGGER),
        node.option(REBROADCAST),
        node.option(FLIGHT_PLAN));
  }

  static boolean wantsUpdates(Settings settings) {
    return settings.get(TOPOLOGY_UPDATES) > 0 || settings.get(LINK_UPDATES) > 0;
  }

  static void warnUnused(Settings settings, MissionPlan plan) {
    if (plan.stations().isEmpty()) {
      settings.warnUnused(
          "the mission names no 'stations', so nobody sends updates",
          LINK_UPDATES,
          TOPOLOGY_UPDATES,
          TRIGGER,
          REBROADCAST,
          FLIGHT_PLAN);
    } else if (!wantsUpdates(settings)) {
      settings.warnUnused(
          "'topologyUpdates' and 'linkUpdates' are 0s, so the stations send no updates",
          TRIGGER,
          REBROADCAST,
          FLIGHT_PLAN);
    }
  }
}
