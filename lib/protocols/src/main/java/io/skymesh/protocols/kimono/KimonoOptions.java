package io.skymesh.protocols.kimono;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.protocols.routing.RouterContext;
import java.util.List;

/**
 * The settings of KimonoNet and GPSR: their declarations, and the values that a router reads once.
 */
record KimonoOptions(
    long beaconNs, int misses, int maxPeers, boolean acknowledge, boolean predict, long delayNs) {
  private static final Key<Long> BEACON =
      Key.of(
          "beacon",
          ValueType.timeNs("10ms", "1h"),
          "10s",
          "The interval between beacons. Each interval is lengthened at random by up to a fifth.");
  private static final Key<Integer> MISSES =
      Key.of(
          "misses",
          ValueType.integer(0, 100),
          "1",
          "How many of a node's beacons in a row may be missed before that node is forgotten.");
  static final Key<Integer> PEERS =
      Key.of(
          "peers", ValueType.integer(0, 190), "30", "The most neighbours that one beacon lists.");
  private static final Key<Boolean> ACKNOWLEDGE =
      Key.of(
          "acknowledge",
          ValueType.flag(),
          "true",
          "Whether a node answers a beacon whose sender does not seem to know it.");
  private static final Key<Boolean> PREDICT =
      Key.of(
          "predict",
          ValueType.flag(),
          "true",
          "Whether positions are extrapolated from the reported velocities.");
  private static final Key<Long> DELAY =
      Key.of(
          "delay",
          ValueType.timeNs("0s", "1h"),
          "0s",
          "How long a packet of the standard class may wait at a local minimum for a predicted"
              + " greedy hop.");

  static final List<Key<?>> KEYS = List.of(BEACON, MISSES, PEERS, ACKNOWLEDGE, PREDICT, DELAY);

  static KimonoOptions of(RouterContext node) {
    return new KimonoOptions(
        node.option(BEACON),
        node.option(MISSES),
        node.option(PEERS),
        node.option(ACKNOWLEDGE),
        node.option(PREDICT),
        node.option(DELAY));
  }
}
