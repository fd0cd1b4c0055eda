package io.skymesh.protocols.dsdv;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.protocols.routing.RouterContext;
import java.util.List;

/** DSDV's settings: their declarations, and the values that a router reads once. */
record DsdvOptions(long updateNs, long triggerNs, int misses, boolean settling) {
  private static final Key<Long> UPDATE =
      Key.of("update", ValueType.timeNs("100ms", "1h"), "15s", "The interval between full dumps.");
  private static final Key<Long> TRIGGER =
      Key.of(
          "trigger",
          ValueType.timeNs("10ms", "1h"),
          "1s",
          "The shortest time between incremental updates.");
  private static final Key<Integer> MISSES =
      Key.of(
          "misses",
          ValueType.integer(2, 100),
          "3",
          "A neighbour counts as lost when it has been silent for this many update intervals.");
  private static final Key<Boolean> SETTLING =
      Key.of(
          "settling",
          ValueType.flag(),
          "true",
          "Whether a node waits for routes to settle before it advertises them.");

  static final List<Key<?>> KEYS = List.of(UPDATE, TRIGGER, MISSES, SETTLING);

  static DsdvOptions of(RouterContext node) {
    return new DsdvOptions(
        node.option(UPDATE), node.option(TRIGGER), node.option(MISSES), node.option(SETTLING));
  }
}
