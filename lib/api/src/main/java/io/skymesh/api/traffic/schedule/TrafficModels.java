package io.skymesh.api.traffic.schedule;

import io.skymesh.api.Plugins;
import io.skymesh.api.config.Key;
import io.skymesh.api.config.Settings;
import io.skymesh.api.traffic.PacketSource;
import io.skymesh.api.traffic.TrafficModel;
import io.skymesh.core.control.WarmUpScenario;
import io.skymesh.core.scenario.Flow;
import io.skymesh.core.scenario.NetworkSpec;
import java.util.List;
import java.util.Map;

/** Connects a scenario's flows to the {@link TrafficModel} plug-ins. */
public final class TrafficModels {
  /** The IPv4 and UDP headers of a flow's packet. */
  public static final int HEADER_BYTES = 28;

  private static final String DEFAULT_MODEL = "constant";

  /** The key that chooses a model. */
  public static final Key<TrafficModel> PATTERN =
      Key.of(
          "pattern",
          Plugins.of(TrafficModel.class).byName("pattern"),
          DEFAULT_MODEL,
          "The traffic model, which decides when packets are sent and how large they are.");

  private TrafficModels() {}

  /** Under external routing a packet passes through the kernel, and so must fit the MTU. */
  public static int maxPayloadBytes(NetworkSpec network) {
    return network.external()
        ? Math.min(network.mtu() - HEADER_BYTES, PacketSource.MAX_PAYLOAD_BYTES)
        : PacketSource.MAX_PAYLOAD_BYTES;
  }

  /** A flow of the default model that starts at time 0, for use where there is no scenario. */
  public static Flow defaultFlow(
      int id, int from, int to, long stopNs, double intervalNs, int payloadBytes) {
    Settings settings =
        Settings.of(
            Map.of(
                TrafficModel.RATE.name(), payloadBytes * 8e9 / intervalNs + "bps",
                TrafficModel.SIZE.name(), payloadBytes + "B"),
            List.of(TrafficModel.RATE, TrafficModel.SIZE));
    Flow.Traffic traffic =
        new Flow.Traffic(settings.toSpec(DEFAULT_MODEL), intervalNs, payloadBytes, 0);
    return new Flow(id, from, to, 0, 0, stopNs, traffic, 0, 0);
  }

  /** The flows with which each of the two nodes of a warm-up sends the other so many packets. */
  public static List<Flow> warmUpFlows(WarmUpScenario scenario, int packets) {
    long lengthNs = scenario.config().durationNs();
    double intervalNs = (double) lengthNs / packets;
    return List.of(
        defaultFlow(0, 0, 1, lengthNs, intervalNs, 100),
        defaultFlow(1, 1, 0, lengthNs, intervalNs, 100));
  }
}
