package io.skymesh.controller.live.registry;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Fidelity;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.SilentInterval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.SequencedSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds the {@link Registration} of every node and shard, and combines their latest counts. */
public final class RoleRegistry {
  private static final int MAX_NAMED = 5;

  private final List<NodeSpec> nodeSpecs;
  private final List<Registration> shards;
  private final List<Registration> nodes;
  private final IdentityHashMap<RoleConnection, Registration> registrations =
      new IdentityHashMap<>();
  private final SequencedSet<String> restarted = new LinkedHashSet<>();
  private final List<NodeStats> retiredNodes = new ArrayList<>();
  private final List<ChannelStats> lostShards = new ArrayList<>();
  private int shardRestarts;

  public RoleRegistry(List<NodeSpec> nodeSpecs, int shardCount) {
    this.nodeSpecs = nodeSpecs;
    shards =
        IntStream.range(0, shardCount).mapToObj(shard -> new Registration(false, shard)).toList();
    nodes =
        nodeSpecs.stream()
            .map(node -> new Registration(true, node.address()))
            .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * Registers a node that is added during the run. The controller waits for its daemon as it would
   * for one that has disconnected.
   */
  public void add(NodeSpec node, long nowNs) {
    Registration registration = new Registration(true, node.address());
    registration.setGoneSinceNs(nowNs);
    registration.setKeyIssued(true);
    nodes.add(registration);
  }

  public List<Registration> shards() {
    return shards;
  }

  public List<Registration> nodes() {
    return nodes;
  }

  public Stream<Registration> all() {
    return Stream.concat(shards.stream(), nodes.stream());
  }

  public void sendToShards(ControlMessage message) {
    shards.forEach(shard -> shard.send(message));
  }

  public @Nullable Registration registrationOf(RoleConnection connection) {
    return registrations.get(connection);
  }

  public void connect(
      Registration registration, RoleConnection connection, String metricsUrl, long nowNs) {
    registration.connect(connection, metricsUrl, nowNs);
    registrations.put(connection, registration);
  }

  /** Frees a registration for another process, whose counts will start from 0. */
  public void disconnect(Registration node) {
    registrations.remove(node.connection());
    node.disconnect();
  }

  /**
   * Records that a node's daemon has gone during the run. Its counts are kept only if it had
   * halted, because only then are they final.
   */
  public void onNodeLost(Registration node, long nowNs) {
    NodeStats last = node.nodeStats();
    if (last != null && node.halted()) {
      retiredNodes.add(last.retired());
    } else {
      restarted.add(nodeSpecs.get(node.address()).id());
    }
    node.setGoneSinceNs(Math.min(node.goneSinceNs(), nowNs));
    disconnect(node);
  }

  /**
   * Records that a shard has gone during the run. Its last report is kept, and what it counted
   * after that is lost.
   */
  public void onShardLost(Registration shard, long nowNs) {
    Optional.ofNullable(shard.channelStats()).ifPresent(last -> lostShards.add(last.retired()));
    shardRestarts++;
    shard.setGoneSinceNs(Math.min(shard.goneSinceNs(), nowNs));

    disconnect(shard);
  }

  /** Returns the role that has been disconnected for longest, if there is one. */
  public Optional<Registration> longestDisconnected() {
    return all()
        .filter(registration -> registration.goneSinceNs() != Nanos.NEVER)
        .min(Comparator.comparingLong(registration -> registration.goneSinceNs()));
  }

  public String name(Registration registration) {
    return registration.isNode()
        ? "node " + nodeSpecs.get(registration.address()).id()
        : (shards.size() == 1 ? "" : "shard " + registration.address() + " of ")
            + "the channel emulator";
  }

  /** Returns how many nodes are ready, not counting the silent ones. */
  public int nodesReady(Set<Registration> silent) {
    return (int)
        nodes.stream()
            .filter(
                registration -> registration.readyOn() != null && !silent.contains(registration))
            .count();
  }

  /**
   * Names some of the roles that are not ready. While the emulator is missing, only the emulator is
   * named, because nodes cannot get ready without it.
   */
  public List<String> waitingFor() {
    Stream<Registration> missing =
        shards.stream().anyMatch(shard -> shard.connection() == null)
            ? shards.stream().filter(shard -> shard.connection() == null)
            : nodes.stream().filter(registration -> registration.readyOn() == null);
    return missing.limit(MAX_NAMED).map(this::name).toList();
  }

  /** Returns the reasons for which the run is already invalid. */
  public List<String> disruptions(List<SilentInterval> silences) {
    return Fidelity.disruptions(List.copyOf(restarted), shardRestarts, silences);
  }

  /**
   * Returns the latest counts of the shards and of the nodes that have reported, or null until
   * every shard has reported.
   */
  public @Nullable RunStats totals() {
    return totals(List.of());
  }

  public @Nullable RunStats totals(List<SilentInterval> silences) {
    List<ChannelStats> channel =
        Stream.concat(
                shards.stream()
                    .flatMap(registration -> Stream.ofNullable(registration.channelStats())),
                lostShards.stream())
            .toList();
    return channel.size() < shards.size()
        ? null
        : new RunStats(
            ChannelStats.of(channel),
            Stream.concat(
                    retiredNodes.stream(),
                    nodes.stream()
                        .flatMap(registration -> Stream.ofNullable(registration.nodeStats())))
                .toList(),
            List.copyOf(restarted),
            shardRestarts,
            silences);
  }
}
