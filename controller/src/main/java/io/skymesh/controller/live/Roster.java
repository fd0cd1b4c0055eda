package io.skymesh.controller.live;

import io.skymesh.controller.report.Totals;
import io.skymesh.core.control.ChannelTally;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.NodeTally;
import io.skymesh.core.scenario.NodeSpec;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who has registered for a run, who is ready, and what each has last counted. */
final class Roster {
  private static final int MOST_NAMED = 5;

  private final List<NodeSpec> specs;
  private final Seat channel = new Seat(-1);
  private final List<Seat> nodes;
  private final IdentityHashMap<Peer, Seat> seats = new IdentityHashMap<>();

  private final SequencedSet<String> restarted = new LinkedHashSet<>();

  /** The place of one role. */
  static final class Seat {
    /** A node's address; negative for the channel emulator. */
    final int address;

    @Nullable Peer peer;
    String metricsUrl = "";
    boolean devices;

    /** When its daemon went away in mid-run, until another is ready. */
    long goneNs = Nanos.NEVER;

    @Nullable Transport readyOn;
    int round;
    @Nullable NodeTally nodeTally;
    @Nullable ChannelTally channelTally;

    Seat(int address) {
      this.address = address;
    }

    void send(ControlMessage message) {
      if (peer != null) {
        peer.send(message);
      }
    }
  }

  Roster(List<NodeSpec> specs) {
    this.specs = specs;
    nodes = specs.stream().map(node -> new Seat(node.address())).toList();
  }

  Seat channel() {
    return channel;
  }

  List<Seat> nodes() {
    return nodes;
  }

  Stream<Seat> all() {
    return Stream.concat(Stream.of(channel), nodes.stream());
  }

  @Nullable Seat seatOf(Peer peer) {
    return seats.get(peer);
  }

  void seat(Seat seat, Peer peer, String metricsUrl) {
    seat.peer = peer;
    seat.metricsUrl = metricsUrl;
    seats.put(peer, seat);
  }

  /** Frees a node's seat for another daemon, which will count from 0. */
  void vacate(Seat node, long nowNs) {
    seats.remove(node.peer);
    restarted.add(specs.get(node.address).id());
    node.peer = null;
    node.readyOn = null;
    node.nodeTally = null;
    node.goneNs = Math.min(node.goneNs, nowNs);
  }

  String name(Seat seat) {
    return seat.address < 0 ? "the channel emulator" : "node " + specs.get(seat.address).id();
  }

  int nodesReady() {
    return (int) nodes.stream().filter(seat -> seat.readyOn != null).count();
  }

  /** Nodes cannot get ready without the emulator, so while it is missing, it alone is named. */
  List<String> waitingFor() {
    Stream<Seat> missing =
        channel.peer == null
            ? Stream.of(channel)
            : nodes.stream().filter(seat -> seat.readyOn == null);
    return missing.limit(MOST_NAMED).map(this::name).toList();
  }

  String transport() {
    List<Transport> used =
        nodes.stream().flatMap(seat -> Stream.ofNullable(seat.readyOn)).distinct().toList();
    return used.isEmpty() ? "none" : used.size() == 1 ? used.getFirst().label() : "mixed";
  }

  /** The latest tallies, of the nodes that have sent one; null until the emulator has. */
  @Nullable Totals totals() {
    ChannelTally tally = channel.channelTally;
    return tally == null
        ? null
        : new Totals(
            tally,
            nodes.stream().flatMap(seat -> Stream.ofNullable(seat.nodeTally)).toList(),
            List.copyOf(restarted));
  }
}
