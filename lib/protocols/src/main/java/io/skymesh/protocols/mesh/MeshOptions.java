package io.skymesh.protocols.mesh;

import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.config.ValueType;
import io.skymesh.protocols.aodv.Aodv;
import io.skymesh.protocols.routing.RouterContext;
import java.util.List;

/** The settings that Mesh in the Sky adds to those of AODV, or declares differently. */
record MeshOptions(boolean clusters, boolean buffer, long holdNs, long helloNs) {
  private static final Key<Boolean> CLUSTERS =
      Key.of(
          "clusters",
          ValueType.flag(),
          "true",
          "Whether clusters limit the flooding of route requests.");
  private static final Key<Boolean> BUFFER =
      Key.of(
          "buffer",
          ValueType.flag(),
          "true",
          "Whether a node buffers the packets that AODV would drop.");
  private static final Key<Long> HOLD =
      Key.of(
          "hold",
          ValueType.timeNs("1s", "24h"),
          "30s",
          "How long a node keeps a packet that it can neither route nor hand over.");
  private static final Key<Long> HELLO =
      Key.of(
          "hello",
          ValueType.timeNs("10ms", "1h"),
          "1s",
          "The interval between hello messages, and between the cluster control messages of a mesh"
              + " point.");
  private static final Key<Integer> PACKETS =
      Key.of(
          "packets", ValueType.integer(1, 100_000), "1024", "How many packets the buffer holds.");

  static final List<Key<?>> KEYS = Aodv.keysWith(List.of(CLUSTERS, BUFFER, HOLD, HELLO, PACKETS));

  static MeshOptions of(RouterContext node) {
    return new MeshOptions(
        node.option(CLUSTERS), node.option(BUFFER), node.option(HOLD), node.option(HELLO));
  }

  static void warnUnused(Settings settings) {
    if (!settings.get(BUFFER)) {
      settings.warnUnused("'buffer' is false", HOLD);
    }
  }
}
