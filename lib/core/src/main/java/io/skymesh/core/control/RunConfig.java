package io.skymesh.core.control;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.RadioSpec;
import java.util.List;

/**
 * What every role is told about the run.
 *
 * @param shards how many processes the channel emulator is split into
 */
public record RunConfig(
    long seed,
    long durationNs,
    List<RadioSpec> radios,
    NetworkSpec network,
    int shards,
    List<WeatherCell> weather) {

  /** Makes a configuration without weather. */
  public RunConfig(
      long seed, long durationNs, List<RadioSpec> radios, NetworkSpec network, int shards) {
    this(seed, durationNs, radios, network, shards, List.of());
  }

  public RadioSpec dataRadio() {
    return radios.get(network.radio());
  }

  /** The shard that tells a node of its links, and counts its paths. */
  public int shardOf(int node) {
    return node % shards;
  }

  /**
   * The shard that runs a node's transmitter on one radio. Senders that contend for a medium must
   * all be on the same shard.
   */
  public int shardOf(int node, int radio) {
    return (radios.get(radio).omni().contended() ? radio : node) % shards;
  }

  /** The shard that takes a node's message, unless the message is for all shards. */
  public int shardOf(int node, AirMessage.Uplink message) {
    return message instanceof AirMessage.Transmit transmit
        ? shardOf(node, transmit.frame().radio())
        : shardOf(node);
  }
}
