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

/** Who has registered for a run, who is ready, and what each has last counted. */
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

  /** Makes the seat of a node that joins, whose daemon is awaited like one that has gone. */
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

  /** Frees a seat for another process, which will count from 0. */
  public void disconnect(Registration node) {
    registrations.remove(node.connection());
    node.disconnect();
  }

  /** A daemon has gone in mid-run. Its counts are kept if it had halted, and else are lost. */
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

  /** A shard has gone in mid-run. What it had last reported is kept, and the rest is lost. */
  public void onShardLost(Registration shard, long nowNs) {
    Optional.ofNullable(shard.channelStats()).ifPresent(last -> lostShards.add(last.retired()));
    shardRestarts++;
    shard.setGoneSinceNs(Math.min(shard.goneSinceNs(), nowNs));

    disconnect(shard);
  }

  /** The role that has been away for longest, if any is. */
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

  /** Leaves out those that are out of touch. */
  public int nodesReady(Set<Registration> silent) {
    return (int)
        nodes.stream()
            .filter(
                registration -> registration.readyOn() != null && !silent.contains(registration))
            .count();
  }

  /** Nodes cannot get ready without the emulator, so while that is missing, it alone is named. */
  public List<String> waitingFor() {
    Stream<Registration> missing =
        shards.stream().anyMatch(shard -> shard.connection() == null)
            ? shards.stream().filter(shard -> shard.connection() == null)
            : nodes.stream().filter(registration -> registration.readyOn() == null);
    return missing.limit(MAX_NAMED).map(this::name).toList();
  }

  /** Why the run is invalid already. */
  public List<String> disruptions(List<SilentInterval> silences) {
    return Fidelity.disruptions(List.copyOf(restarted), shardRestarts, silences);
  }

  /** The latest tallies, of the nodes that have sent one; null until all shards have. */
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
