package io.skymesh.controller.live;

import io.skymesh.core.control.ChannelStats;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeStats;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.Transport;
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
final class RoleRegistry {
  private static final int MAX_NAMED = 5;

  private final List<NodeSpec> specs;
  private final List<Registration> shards;
  private final List<Registration> nodes;
  private final IdentityHashMap<RoleConnection, Registration> registrations =
      new IdentityHashMap<>();
  private final SequencedSet<String> restarted = new LinkedHashSet<>();
  private final List<NodeStats> retired = new ArrayList<>();
  private final List<ChannelStats> lostShards = new ArrayList<>();
  private int shardRestarts;

  /** The place of one role. */
  static final class Registration {
    final boolean isNode;

    /** A node's address, or a shard's number. */
    final int address;

    @Nullable RoleConnection peer;
    String metricsUrl = "";
    boolean devices;
    boolean briefed;

    /** Whether its present peer has been briefed. */
    boolean current;

    boolean halted;

    /** Whether this shard has been told to lead elastic time. */
    boolean leadsTime;

    long heardNs;

    /** When its daemon said that it cannot reach the emulator, until it can. */
    long cutOffNs = Nanos.NEVER;

    /** When its daemon went away in mid-run, until another is ready. */
    long goneNs = Nanos.NEVER;

    ControlMessage.@Nullable Listening listening;
    @Nullable Transport readyOn;
    int round;
    @Nullable NodeStats nodeStats;
    @Nullable ChannelStats channelStats;

    Registration(boolean isNode, int address) {
      this.isNode = isNode;
      this.address = address;
    }

    /** Sends news, unless the briefing that is still to come will have it. */
    void tell(ControlMessage message) {
      if (current) {
        send(message);
      }
    }

    void send(ControlMessage message) {
      if (peer != null) {
        peer.send(message);
      }
    }
  }

  RoleRegistry(List<NodeSpec> specs, int shardCount) {
    this.specs = specs;
    shards =
        IntStream.range(0, shardCount).mapToObj(shard -> new Registration(false, shard)).toList();
    nodes =
        specs.stream()
            .map(node -> new Registration(true, node.address()))
            .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Makes the seat of a node that joins, whose daemon is awaited like one that has gone. */
  void add(NodeSpec node, long nowNs) {
    Registration registration = new Registration(true, node.address());
    registration.goneNs = nowNs;
    registration.briefed = true;
    nodes.add(registration);
  }

  List<Registration> shards() {
    return shards;
  }

  List<Registration> nodes() {
    return nodes;
  }

  Stream<Registration> all() {
    return Stream.concat(shards.stream(), nodes.stream());
  }

  void tellShards(ControlMessage message) {
    shards.forEach(shard -> shard.send(message));
  }

  @Nullable Registration seatOf(RoleConnection peer) {
    return registrations.get(peer);
  }

  void registration(Registration registration, RoleConnection peer, String metricsUrl, long nowNs) {
    registration.peer = peer;
    registration.heardNs = nowNs;
    registration.metricsUrl = metricsUrl;
    registrations.put(peer, registration);
  }

  /** Frees a seat for another process, which will count from 0. */
  void vacate(Registration node) {
    registrations.remove(node.peer);
    node.peer = null;
    node.current = false;
    node.halted = false;
    node.leadsTime = false;
    node.cutOffNs = Nanos.NEVER;
    node.listening = null;
    node.channelStats = null;
    node.metricsUrl = "";
    node.readyOn = null;
    node.nodeStats = null;
  }

  /** A daemon has gone in mid-run. Its counts are kept if it had halted, and else are lost. */
  void lose(Registration node, long nowNs) {
    NodeStats last = node.nodeStats;
    if (last != null && node.halted) {
      retired.add(last.retired());
    } else {
      restarted.add(specs.get(node.address).id());
    }
    node.goneNs = Math.min(node.goneNs, nowNs);
    vacate(node);
  }

  /** A shard has gone in mid-run. What it had last reported is kept, and the rest is lost. */
  void loseShard(Registration shard, long nowNs) {
    Optional.ofNullable(shard.channelStats).ifPresent(last -> lostShards.add(last.retired()));
    shardRestarts++;
    shard.goneNs = Math.min(shard.goneNs, nowNs);

    vacate(shard);
  }

  /** The role that has been away for longest, if any is. */
  Optional<Registration> longestAway() {
    return all()
        .filter(registration -> registration.goneNs != Nanos.NEVER)
        .min(Comparator.comparingLong(registration -> registration.goneNs));
  }

  String name(Registration registration) {
    return registration.isNode
        ? "node " + specs.get(registration.address).id()
        : (shards.size() == 1 ? "" : "shard " + registration.address + " of ")
            + "the channel emulator";
  }

  /** Leaves out those that are out of touch. */
  int nodesReady(Set<Registration> silent) {
    return (int)
        nodes.stream()
            .filter(registration -> registration.readyOn != null && !silent.contains(registration))
            .count();
  }

  /** Nodes cannot get ready without the emulator, so while that is missing, it alone is named. */
  List<String> waitingFor() {
    Stream<Registration> missing =
        shards.stream().anyMatch(shard -> shard.peer == null)
            ? shards.stream().filter(shard -> shard.peer == null)
            : nodes.stream().filter(registration -> registration.readyOn == null);
    return missing.limit(MAX_NAMED).map(this::name).toList();
  }

  /** Why the run is invalid already. */
  List<String> disruptions(List<SilentInterval> silences) {
    return Fidelity.disruptions(List.copyOf(restarted), shardRestarts, silences);
  }

  /** The latest tallies, of the nodes that have sent one; null until all shards have. */
  @Nullable RunStats totals() {
    return totals(List.of());
  }

  @Nullable RunStats totals(List<SilentInterval> silences) {
    List<ChannelStats> channel =
        Stream.concat(
                shards.stream()
                    .flatMap(registration -> Stream.ofNullable(registration.channelStats)),
                lostShards.stream())
            .toList();
    return channel.size() < shards.size()
        ? null
        : new RunStats(
            ChannelStats.of(channel),
            Stream.concat(
                    retired.stream(),
                    nodes.stream()
                        .flatMap(registration -> Stream.ofNullable(registration.nodeStats)))
                .toList(),
            List.copyOf(restarted),
            shardRestarts,
            silences);
  }
}
