package io.skymesh.controller.live;

import io.skymesh.controller.briefing.Briefing;
import io.skymesh.controller.live.Roster.Seat;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.ReportPace;
import io.skymesh.core.control.Token;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Seats the roles that ask to join, briefs them, and sets time 0 once all are ready. */
final class Admissions {
  /** Time for the news of the start to reach every role. */
  private static final long START_MARGIN_NS = 500 * Nanos.MILLISECOND;

  /** Time for a daemon that comes in mid-run to get ready. */
  private static final long RETURN_MARGIN_NS = 2 * Nanos.SECOND;

  /** Nodes of a large run report less often, so that watching it does not slow it. */
  private static final int REPORTS_PER_SECOND = 50;

  /** A daemon whose machine dies closes no connection. After so long, another may replace it. */
  private static final long SILENCE_NS = Nanos.MINUTE;

  private final Roster roster;
  private final Briefing briefing;

  private final Venue venue;
  private final long leadInNs;
  private final Timekeeper time;

  Admissions(Roster roster, Briefing briefing, Venue venue, Timekeeper time, long leadInNs) {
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
      start(shard);
    }
    for (Seat node : roster.nodes()) {
      if (node.current) {
        node.send(new ControlMessage.ShardMoved(shard.address, where));
      } else {
        brief(node, nowNs);
      }
    }
  }

  void onReady(Seat node, Transport transport, long nowNs) {
    node.readyOn = transport;
    node.goneNs = Nanos.NEVER;
    if (!time.started() && roster.nodesReady() == roster.nodes().size()) {
      time.start(nowNs + START_MARGIN_NS, leadInNs);
      roster.all().forEach(this::start);
    }
  }

  private @Nullable Seat seatShard(Peer peer, ControlMessage.Hello hello, long nowNs) {
    Seat seat =
        roster.shards().stream().filter(shard -> shard.peer == null).findFirst().orElse(null);
    if (seat == null) {
      return refuse(peer, "the channel emulator has already registered");
    }
    roster.seat(seat, peer, hello.metricsUrl());
    seat.current = true;
    peer.send(
        briefing.channelSetup(
            seat.address, time.started() ? Math.max(time.timeNs(nowNs), -leadInNs) : -leadInNs));
    peer.send(briefing.soFar());
    return seat;
  }

  private @Nullable Seat seatNode(Peer peer, ControlMessage.NodeHello hello, long nowNs) {
    int nodes = roster.nodes().size();
    if (hello.address() < 0
        || hello.address() / venue.nodesPerPod() > (nodes - 1) / venue.nodesPerPod()) {
      return refuse(peer, "expected a node from 0 to " + (nodes - 1));
    }
    if (hello.address() >= nodes) {
      // The last pod has room to spare.
      peer.send(new ControlMessage.Finish());
      return null;
    }
    Seat seat = roster.nodes().get(hello.address());
    if (seat.peer != null) {
      if (nowNs - seat.heardNs < SILENCE_NS + reportEveryS() * Nanos.SECOND) {
        return refuse(peer, roster.name(seat) + " has already registered");
      }
      seat.send(new ControlMessage.Failed("another daemon has taken this silent one's place"));
      if (!time.started()) {
        roster.vacate(seat);
      } else {
        roster.lose(seat, nowNs);
      }
    }
    roster.seat(seat, peer, hello.metricsUrl());
    seat.heardNs = nowNs;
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
    if (late) {
      start(node);
    }
  }

  private void start(Seat seat) {
    seat.send(new ControlMessage.Start(time.table(), seat.isNode ? reportEveryS() : 1));
  }

  /** The real time in which every node reports once. */
  int roundS() {
    return ReportPace.of(reportEveryS()).reportS();
  }

  private int reportEveryS() {
    return Math.ceilDiv(roster.nodes().size(), REPORTS_PER_SECOND);
  }

  private static @Nullable Seat refuse(Peer peer, String cause) {
    peer.send(new ControlMessage.Failed(cause));
    return null;
  }
}
