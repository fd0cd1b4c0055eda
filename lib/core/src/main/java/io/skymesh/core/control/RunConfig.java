package io.skymesh.core.control;

import io.skymesh.core.air.AirMessage;
import io.skymesh.core.geo.WeatherCell;
import io.skymesh.core.scenario.GroundSpec;
import io.skymesh.core.scenario.NetworkSpec;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.RadioSpec;
import java.util.List;

/**
 * What every role is told about the run.
 *
 * @param durationNs with {@code untilStopped}, the limit until the run has been stopped
 * @param shards how many processes the channel emulator is split into
 * @param snapshotsNs the times, in order, at which roles take a {@link CounterSnapshot}
 */
public record RunConfig(
    long seed,
    long durationNs,
    List<RadioSpec> radios,
    NetworkSpec network,
    int shards,
    List<WeatherCell> weather,
    List<Long> snapshotsNs,
    boolean untilStopped) {

  /** Makes a configuration without weather or snapshots. */
  public RunConfig(
      long seed, long durationNs, List<RadioSpec> radios, NetworkSpec network, int shards) {
    this(seed, durationNs, radios, network, shards, List.of(), List.of(), false);
  }

  public RunConfig withSnapshotsAt(List<Long> timesNs) {
    return new RunConfig(seed, durationNs, radios, network, shards, weather, timesNs, untilStopped);
  }

  public RunConfig endingAt(long endNs) {
    return new RunConfig(seed, endNs, radios, network, shards, weather, snapshotsNs, untilStopped);
  }

  public RunConfig withNetwork(List<RadioSpec> otherRadios, NetworkSpec other) {
    return new RunConfig(
        seed, durationNs, otherRadios, other, shards, weather, snapshotsNs, untilStopped);
  }

  public GroundSpec ground() {
    return network.ground();
  }

  /** Whether a node is an aircraft with a radio over which it could reach a station. */
  public boolean isEquippedAircraft(NodeSpec node) {
    return ground().isAircraft(node.address())
        && (node.has(network.radio())
            || node.has(network.backbone())
            || node.has(ground().radio()));
  }

  /** Whether a node has any way to send and take packets. */
  public boolean canCarryPackets(NodeSpec node) {
    return node.has(network.radio()) || node.radios().stream().anyMatch(ground()::owns);
  }

  public RadioSpec dataRadio() {
    return radios.get(network.radio());
  }

  /** Whether the links of a radio count as part of a path. */
  public boolean carriesData(int radio) {
    if (!network.external()) {
      return radio == network.radio() || radio == network.backbone() || ground().owns(radio);
    }
    NetworkSpec.Topology topology = network.topology();
    return radio == network.radio()
        || (radios.get(radio).steering() == null
            && (topology == null || topology.positionsRadio() != radio));
  }

  /** Whether a radio carries data and is not the wire. */
  public boolean carriesDataOnAir(int radio) {
    return carriesData(radio) && radio != ground().wire();
  }

  /** Whether a radio carries data between aircraft, or between aircraft and stations. */
  public boolean isOfMesh(int radio) {
    return carriesDataOnAir(radio) && radio != ground().fallback();
  }

  /** The shard that tells a node of its links, and counts its paths. */
  public int shardOf(int node) {
    return node % shards;
  }

  /**
   * The shard that runs a node's transmitter on one radio. Senders that contend for a medium must
   * all be on the same shard, and so must all radios whose powers can add up.
   */
  public int shardOf(int node, int radio) {
    if (!radios.get(radio).interferesBySinr()) {
      return (radios.get(radio).omni().contended() ? radio : node) % shards;
    }
    int first = 0;
    while (!radios.get(first).interferesBySinr()) {
      first++;
    }
    return first % shards;
  }

  /** The shard that takes a node's message, unless the message is for all shards. */
  public int shardOf(int node, AirMessage.Uplink message) {
    return message instanceof AirMessage.Transmit transmit
        ? shardOf(node, transmit.frame().radio())
        : shardOf(node);
  }
}
