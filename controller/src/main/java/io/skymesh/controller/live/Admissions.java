package io.skymesh.controller.live;

import io.skymesh.controller.briefing.Briefing;
import io.skymesh.controller.live.Roster.Seat;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportPace;
import io.skymesh.core.control.Token;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Seats the roles that ask to join, briefs them, and sets time 0 once all are ready. */
final class Admissions {
  /** Time for the news of the start to reach every role. */
  private static final long START_MARGIN_NS = 500 * Nanos.MILLISECOND;

  /** Time for a daemon that comes in mid-run to get ready. */
  private static final long RETURN_MARGIN_NS = 3 * Nanos.SECOND;

  /** Nodes of a large run report less often, so that watching it does not slow it. */
  private static final int REPORTS_PER_SECOND = 50;

  private final Roster roster;
  private final Briefing briefing;

  private final Venue venue;
  private final long leadInNs;
  private final Timekeeper time;
  private final SilenceDetector silences;
  private @Nullable Transport transport;

  Admissions(
      Roster roster,
      Briefing briefing,
      Venue venue,
      Timekeeper time,
      SilenceDetector silences,
      long leadInNs) {
    this.silences = silences;
    this.time = time;
    this.roster = roster;
    this.briefing = briefing;
    this.venue = venue;
    this.leadInNs = leadInNs;
    briefing.nextStretch();
  }

  /**
   * Answers a stranger's first message, and gives its seat if it gets one.
   *
   * @param ending what a latecomer is told; null while the run goes on
   */
  @Nullable Seat register(
      Peer peer, ControlMessage message, @Nullable ControlMessage ending, long nowNs) {
    if (!(message instanceof ControlMessage.Hello hello)) {
      return refuse(peer, "expected the emulator or a node");
    }
    if (!venue.token().admits(hello.token())) {
      return refuse(peer, "the token is wrong; see " + Token.VARIABLE);
    }
    if (hello.protocol() != ControlMessage.PROTOCOL) {
      return refuse(peer, "it is another version of Skymesh; rebuild the images");
    }
    if (ending != null) {
      peer.send(ending);
      return null;
    }
    return switch (hello) {
      case ControlMessage.ChannelHello _ -> seatShard(peer, hello, nowNs);
      case ControlMessage.NodeHello node -> seatNode(peer, node, nowNs);
    };
  }

  void onListening(Seat shard, ControlMessage.Listening where, long nowNs) {
    shard.listening = where;
    if (time.started()) {
      shard.goneNs = Nanos.NEVER;
      start(shard, nowNs);
    }
    for (Seat node : roster.nodes()) {
      if (node.current) {
        node.send(new ControlMessage.ShardMoved(shard.address, where));
      } else {
        brief(node, nowNs);
      }
    }
  }

  /** A run has one transport, so the first node that needs unicast decides for all. */
  void onReady(Seat node, Transport used) {
    node.readyOn = used;
    node.goneNs = Nanos.NEVER;
    if (transport != Transport.UNICAST) {
      transport = used;
      if (used == Transport.UNICAST) {
        roster.nodes().forEach(seat -> seat.tell(new ControlMessage.UseUnicast()));
      }
    }
  }

  /** The run's transport, or "none" until a node is ready. */
  String transport() {
    return transport == null ? "none" : transport.label();
  }

  /** Sets time 0 if nothing is missing, and says whether it has. */
  boolean startIfReady(long nowNs) {
    boolean ready =
        silences.seats().isEmpty()
            && roster.shards().stream().allMatch(shard -> shard.listening != null)
            && roster.nodesReady(Set.of()) == roster.nodes().size()
            && venue.pods().arePrepared();
    if (ready) {
      time.start(nowNs, START_MARGIN_NS, leadInNs);
      silences.onStart(nodePace().renewS(), nowNs);
      roster.all().forEach(seat -> start(seat, nowNs));
    }
    return ready;
  }

  /** Frees the seat of a role that has gone. */
  void unseat(Seat seat, long nowNs) {
    if (!time.started()) {
      roster.vacate(seat);
      if (!seat.isNode) {
        roster.nodes().forEach(node -> node.readyOn = null);
      }
    } else if (seat.isNode) {
      roster.lose(seat, nowNs);
    } else {
      roster.loseShard(seat, nowNs);
    }
  }

  /** A role whose machine has died closes no connection, so a newcomer may take its place. */
  private void replaceSilent(Seat seat, long nowNs) {
    if (seat.peer != null) {
      refuse(seat.peer, "another process has taken this silent one's place");
      unseat(seat, nowNs);
    }
  }

  private @Nullable Seat seatShard(Peer peer, ControlMessage.Hello hello, long nowNs) {
    Seat seat =
        Stream.concat(
                roster.shards().stream().filter(shard -> shard.peer == null),
                roster.shards().stream().filter(shard -> silences.isSilent(shard, nowNs)))
            .findFirst()
            .orElse(null);
    if (seat == null) {
      return refuse(peer, "the channel emulator has already registered");
    }
    replaceSilent(seat, nowNs);
    roster.seat(seat, peer, hello.metricsUrl(), nowNs);
    seat.current = true;
    peer.send(
        briefing.channelSetup(
            seat.address, time.started() ? Math.max(time.timeNs(nowNs), -leadInNs) : -leadInNs));
    peer.send(briefing.soFar());
    return seat;
  }

  private @Nullable Seat seatNode(Peer peer, ControlMessage.NodeHello hello, long nowNs) {
    int nodes = roster.nodes().size();
    int address = venue.pods().placement().addressOf(hello.slot(), hello.devices(), nodes);
    if (address < 0) {
      return refuse(peer, "expected a node from 0 to " + (nodes - 1));
    }
    if (address >= nodes) {
      // The last pod has room to spare.
      peer.send(new ControlMessage.Finish());
      return null;
    }
    Seat seat = roster.nodes().get(address);
    if (seat.peer != null && !silences.isSilent(seat, nowNs)) {
      return refuse(peer, roster.name(seat) + " has already registered");
    }
    replaceSilent(seat, nowNs);
    roster.seat(seat, peer, hello.metricsUrl(), nowNs);
    seat.devices = hello.devices();
    brief(seat, nowNs);
    return seat;
  }

  private void brief(Seat node, long nowNs) {
    List<ControlMessage.Listening> shards =
        roster.shards().stream().flatMap(shard -> Stream.ofNullable(shard.listening)).toList();
    if (shards.size() < roster.shards().size() || node.peer == null) {
      return;
    }
    boolean late = time.started();
    long fromNs = late ? Math.max(time.timeNs(nowNs) + RETURN_MARGIN_NS, -leadInNs) : -leadInNs;
    if (node.briefed) {
      roster.tellShards(briefing.rekey(node.address, fromNs));
    }
    node.briefed = true;
    node.current = true;
    node.send(briefing.nodeSetup(node.address, shards, node.devices, fromNs));
    node.send(briefing.soFar(node.address));
    if (transport == Transport.UNICAST) {
      node.send(new ControlMessage.UseUnicast());
    }
    if (late) {
      start(node, nowNs);
    }
  }

  /** The nodes report in turn, as 500 reports at once would make every frame late. */
  private void start(Seat seat, long nowNs) {
    double phase = (double) seat.address / roster.nodes().size();
    time.tellStart(seat, seat.isNode ? nodePace().withPhase(phase) : ReportPace.of(1), nowNs);
  }

  /** The real time in which every node reports once. */
  int roundS() {
    return nodePace().reportS();
  }

  private ReportPace nodePace() {
    return ReportPace.of(Math.ceilDiv(roster.nodes().size(), REPORTS_PER_SECOND));
  }

  private static @Nullable Seat refuse(Peer peer, String cause) {
    peer.send(new ControlMessage.Failed(cause));
    peer.close();
    return null;
  }
}
