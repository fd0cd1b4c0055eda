package io.skymesh.protocols.olsr;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.ValueType;
import io.skymesh.protocols.routing.RouterContext;
import java.util.List;

/** OLSR's settings: their declarations, and the values that a router reads once. */
record OlsrOptions(long helloNs, long tcNs, int willingness, boolean linkFeedback) {
  private static final Key<Long> HELLO =
      Key.of(
          "hello",
          ValueType.timeNs("100ms", "20min"),
          "2s",
          "The interval between HELLO messages.");
  private static final Key<Long> TC =
      Key.of("tc", ValueType.timeNs("100ms", "20min"), "5s", "The interval between TC messages.");
  private static final Key<Integer> WILLINGNESS =
      Key.of(
          "willingness",
          ValueType.integer(0, 7),
          "3",
          "The willingness to relay for others. All nodes have the same value.");
  private static final Key<Boolean> LINK_FEEDBACK =
      Key.of(
          "linkFeedback",
          ValueType.flag(),
          "true",
          "Whether a node drops a link as soon as the radio reports that the link has failed.");

  static final List<Key<?>> KEYS = List.of(HELLO, TC, WILLINGNESS, LINK_FEEDBACK);

  static OlsrOptions of(RouterContext node) {
    return new OlsrOptions(
        node.option(HELLO), node.option(TC), node.option(WILLINGNESS), node.option(LINK_FEEDBACK));
  }
}
