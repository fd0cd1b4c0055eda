package io.skymesh.controller.live;

import io.skymesh.controller.report.Fidelity;
import io.skymesh.controller.report.Silence;
import io.skymesh.controller.report.Totals;
import io.skymesh.core.control.ChannelTally;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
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
final class Roster {
  private static final int MOST_NAMED = 5;

  private final List<NodeSpec> specs;
  private final List<Seat> shards;
  private final List<Seat> nodes;
  private final IdentityHashMap<Peer, Seat> seats = new IdentityHashMap<>();
  private final SequencedSet<String> restarted = new LinkedHashSet<>();
  private final List<NodeTally> retired = new ArrayList<>();
  private final List<ChannelTally> lostShards = new ArrayList<>();
  private int shardRestarts;

  /** The place of one role. */
  static final class Seat {
    final boolean isNode;

    /** A node's address, or a shard's number. */
    final int address;

    @Nullable Peer peer;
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
    @Nullable NodeTally nodeTally;
    @Nullable ChannelTally channelTally;

    Seat(boolean isNode, int address) {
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

  Roster(List<NodeSpec> specs, int shardCount) {
    this.specs = specs;
    shards = IntStream.range(0, shardCount).mapToObj(shard -> new Seat(false, shard)).toList();
    nodes =
        specs.stream()
            .map(node -> new Seat(true, node.address()))
            .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Makes the seat of a node that joins, whose daemon is awaited like one that has gone. */
  void add(NodeSpec node, long nowNs) {
    Seat seat = new Seat(true, node.address());
    seat.goneNs = nowNs;
    seat.briefed = true;
    nodes.add(seat);
  }

  List<Seat> shards() {
    return shards;
  }

  List<Seat> nodes() {
    return nodes;
  }

  Stream<Seat> all() {
    return Stream.concat(shards.stream(), nodes.stream());
  }

  void tellShards(ControlMessage message) {
    shards.forEach(shard -> shard.send(message));
  }

  @Nullable Seat seatOf(Peer peer) {
    return seats.get(peer);
  }

  void seat(Seat seat, Peer peer, String metricsUrl, long nowNs) {
    seat.peer = peer;
    seat.heardNs = nowNs;
    seat.metricsUrl = metricsUrl;
    seats.put(peer, seat);
  }

  /** Frees a seat for another process, which will count from 0. */
  void vacate(Seat node) {
    seats.remove(node.peer);
    node.peer = null;
    node.current = false;
    node.halted = false;
    node.leadsTime = false;
    node.cutOffNs = Nanos.NEVER;
    node.listening = null;
    node.channelTally = null;
    node.metricsUrl = "";
    node.readyOn = null;
    node.nodeTally = null;
  }

  /** A daemon has gone in mid-run. Its counts are kept if it had halted, and else are lost. */
  void lose(Seat node, long nowNs) {
    NodeTally last = node.nodeTally;
    if (last != null && node.halted) {
      retired.add(last.retired());
    } else {
      restarted.add(specs.get(node.address).id());
    }
    node.goneNs = Math.min(node.goneNs, nowNs);
    vacate(node);
  }

  /** A shard has gone in mid-run. What it had last reported is kept, and the rest is lost. */
  void loseShard(Seat shard, long nowNs) {
    Optional.ofNullable(shard.channelTally).ifPresent(last -> lostShards.add(last.retired()));
    shardRestarts++;
    shard.goneNs = Math.min(shard.goneNs, nowNs);

    vacate(shard);
  }

  /** The role that has been away for longest, if any is. */
  Optional<Seat> longestAway() {
    return all()
        .filter(seat -> seat.goneNs != Nanos.NEVER)
        .min(Comparator.comparingLong(seat -> seat.goneNs));
  }

  String name(Seat seat) {
    return seat.isNode
        ? "node " + specs.get(seat.address).id()
        : (shards.size() == 1 ? "" : "shard " + seat.address + " of ") + "the channel emulator";
  }

  /** Leaves out those that are out of touch. */
  int nodesReady(Set<Seat> silent) {
    return (int)
        nodes.stream().filter(seat -> seat.readyOn != null && !silent.contains(seat)).count();
  }

  /** Nodes cannot get ready without the emulator, so while that is missing, it alone is named. */
  List<String> waitingFor() {
    Stream<Seat> missing =
        shards.stream().anyMatch(shard -> shard.peer == null)
            ? shards.stream().filter(shard -> shard.peer == null)
            : nodes.stream().filter(seat -> seat.readyOn == null);
    return missing.limit(MOST_NAMED).map(this::name).toList();
  }

  /** Why the run is invalid already. */
  List<String> disruptions(List<Silence> silences) {
    return Fidelity.disruptions(List.copyOf(restarted), shardRestarts, silences);
  }

  /** The latest tallies, of the nodes that have sent one; null until all shards have. */
  @Nullable Totals totals() {
    return totals(List.of());
  }

  @Nullable Totals totals(List<Silence> silences) {
    List<ChannelTally> channel =
        Stream.concat(
                shards.stream().flatMap(seat -> Stream.ofNullable(seat.channelTally)),
                lostShards.stream())
            .toList();
    return channel.size() < shards.size()
        ? null
        : new Totals(
            ChannelTally.of(channel),
            Stream.concat(
                    retired.stream(),
                    nodes.stream().flatMap(seat -> Stream.ofNullable(seat.nodeTally)))
                .toList(),
            List.copyOf(restarted),
            shardRestarts,
            silences);
  }
}
