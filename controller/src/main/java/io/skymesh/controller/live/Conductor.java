package io.skymesh.controller.live;

import io.skymesh.controller.briefing.Briefing;
import io.skymesh.controller.live.Roster.Seat;
import io.skymesh.controller.live.Status.Phase;
import io.skymesh.controller.report.Report;
import io.skymesh.controller.report.ReportBuilder;
import io.skymesh.controller.report.Totals;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.time.Nanos;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Leads the roles through a real-time run: it waits until all are ready, starts scenario time,
 * keeps them in trajectories, and gathers the report. Times handed in are the controller's clock.
 */
public final class Conductor {
  /** Time for the news of the start to reach every role. */
  private static final long START_MARGIN_NS = 500 * Nanos.MILLISECOND;

  /** Nodes of a large run report less often, so that watching it does not slow it. */
  private static final int REPORTS_PER_SECOND = 100;

  /** How long a node's daemon may be away before the run fails. */
  private static final long RETURN_PATIENCE_NS = 15 * Nanos.SECOND;

  /** Time for a daemon that has come back to get ready. */
  private static final long RETURN_MARGIN_NS = Nanos.SECOND;

  private final Scenario scenario;
  private final long runId;
  private final String runtime;
  private final Briefing briefing;
  private final Briefing.Stretch firstStretch;
  private final Roster roster;
  private final Captures captures = new Captures();
  private final CompletableFuture<Report> report = new CompletableFuture<>();
  private final Map<Integer, CompletableFuture<Explanation>> questions = new HashMap<>();
  private int lastQuestion;
  private Phase phase = Phase.WAITING;
  private ControlMessage.@Nullable Listening listening;
  private long zeroNs;
  private boolean started;
  private @Nullable Drain drain;
  private @Nullable String failure;

  /** Makes the conductor of a run, whose nodes' attachment keys are drawn from the supplier. */
  public Conductor(Scenario scenario, long runId, String runtime, LongSupplier keySource) {
    this.scenario = scenario;
    this.runId = runId;
    this.runtime = runtime;
    briefing = new Briefing(scenario, runId, keySource);
    firstStretch = briefing.nextStretch();
    roster = new Roster(scenario.nodes());
  }

  /** Completes with the report, or fails with a {@link RunFailedException}. */
  public CompletableFuture<Report> report() {
    return report;
  }

  /** Whether time 0 has been set, which is done a little before it comes. */
  public boolean started() {
    return started;
  }

  public Captures captures() {
    return captures;
  }

  public void onMessage(Peer peer, ControlMessage message, long nowNs) {
    Seat seat = roster.seatOf(peer);
    if (message instanceof ControlMessage.Ping ping) {
      peer.send(new ControlMessage.Pong(ping.sentNs(), nowNs));
    } else if (seat == null) {
      register(peer, message, nowNs);
    } else if (!report.isDone()) {
      hear(seat, message, nowNs);
    }
  }

  /** A node's daemon may come back while time runs. Any other loss fails the run. */
  public void onClosed(Peer peer, long nowNs) {
    Seat seat = roster.seatOf(peer);
    if (seat != null && seat.address >= 0 && phase == Phase.RUNNING) {
      roster.vacate(seat, nowNs);
    } else if (seat != null) {
      fail(roster.name(seat) + " went away");
    }
  }

  /** Does what the passing of time asks for. Called some tens of times a second. */
  public void tick(long nowNs) {
    long timeNs = nowNs - zeroNs;
    while (phase == Phase.RUNNING && briefing.nextStretchNs() <= timeNs) {
      Briefing.Stretch stretch = briefing.nextStretch();
      roster.channel().send(stretch.forChannel());
      roster.nodes().forEach(seat -> seat.send(stretch.forNode(seat.address)));
    }
    Seat away =
        roster.nodes().stream()
            .filter(seat -> seat.goneNs != Nanos.NEVER)
            .min(Comparator.comparingLong(seat -> seat.goneNs))
            .orElse(null);
    if (away != null) {
      if (nowNs - away.goneNs > RETURN_PATIENCE_NS) {
        fail(roster.name(away) + " went away");
      }
    } else if (phase == Phase.RUNNING && timeNs >= scenario.rules().durationNs()) {
      phase = Phase.DRAINING;
      drain = new Drain(roster, nowNs);
    } else if (phase == Phase.DRAINING && drain != null) {
      try {
        finish(drain.advance(nowNs));
      } catch (RunFailedException e) {
        fail(RunFailedException.describe(e));
      }
    }
  }

  /** Asks the emulator about the link between two nodes. */
  public CompletableFuture<Explanation> explain(String a, String b) {
    ControlMessage.Explain question =
        new ControlMessage.Explain(++lastQuestion, scenario.address(a), scenario.address(b));
    if (question.a() == question.b()) {
      throw new BadInputException("name two different nodes");
    }
    if (phase != Phase.RUNNING) {
      throw new RunFailedException("scenario time is not running: the run is " + phase.label());
    }
    CompletableFuture<Explanation> answer = new CompletableFuture<>();
    questions.put(question.request(), answer);
    roster.channel().send(question);
    return answer;
  }

  public Status status(long nowNs) {
    long durationNs = scenario.rules().durationNs();
    Totals totals = roster.totals();
    return new Status(
        HexFormat.of().toHexDigits((int) runId),
        scenario.name(),
        runtime,
        phase,
        started ? Nanos.toSeconds(Math.clamp(nowNs - zeroNs, 0, durationNs)) : 0,
        started ? Nanos.toSeconds(Math.max(zeroNs - nowNs, 0)) : null,
        Nanos.toSeconds(durationNs),
        scenario.nodes().size(),
        roster.nodesReady(),
        roster.waitingFor(),
        roster.transport(),
        totals == null ? Status.Counts.NONE : Status.Counts.of(totals),
        roster.all().map(seat -> seat.metricsUrl).filter(url -> !url.isEmpty()).distinct().toList(),
        failure);
  }

  /** Ends the run without a report, unless it has ended already. */
  public void fail(String cause) {
    if (!report.isDone()) {
      phase = Phase.FAILED;
      failure = cause;
      end(new ControlMessage.Failed(cause));
      report.completeExceptionally(new RunFailedException(cause));
    }
  }

  private void register(Peer peer, ControlMessage message, long nowNs) {
    switch (message) {
      case ControlMessage.ChannelHello hello -> {
        if (admit(peer, roster.channel(), hello.protocol(), hello.metricsUrl())) {
          peer.send(briefing.channelSetup());
          peer.send(firstStretch.forChannel());
          captures.onChannel(peer);
        }
      }
      case ControlMessage.NodeHello hello
          when hello.address() >= 0 && hello.address() < roster.nodes().size() -> {
        Seat seat = roster.nodes().get(hello.address());
        if (admit(peer, seat, hello.protocol(), hello.metricsUrl())) {
          seat.devices = hello.devices();
          brief(seat, nowNs);
        }
      }
      default ->
          peer.send(
              new ControlMessage.Failed(
                  "expected the emulator, or a node from 0 to " + (roster.nodes().size() - 1)));
    }
  }

  private boolean admit(Peer peer, Seat seat, int protocol, String metricsUrl) {
    if (protocol != ControlMessage.PROTOCOL) {
      peer.send(new ControlMessage.Failed("it is another version of Skymesh; rebuild the images"));
      return false;
    }
    if (seat.peer != null || report.isDone()) {
      peer.send(
          new ControlMessage.Failed(
              failure != null ? failure : roster.name(seat) + " has already registered"));
      return false;
    }
    roster.seat(seat, peer, metricsUrl);
    return true;
  }

  private void brief(Seat node, long nowNs) {
    if (listening == null || node.peer == null) {
      return;
    }
    long fromNs = -scenario.rules().network().leadInNs();
    if (started) {
      fromNs = Math.max(fromNs, nowNs - zeroNs + RETURN_MARGIN_NS);
      roster.channel().send(briefing.rekey(node.address));
    }
    node.send(briefing.nodeSetup(node.address, listening, node.devices, fromNs));
    node.send(briefing.soFar(node.address));
  }

  private void hear(Seat seat, ControlMessage message, long nowNs) {
    switch (message) {
      case ControlMessage.Listening where -> {
        listening = where;
        roster.nodes().forEach(node -> brief(node, nowNs));
      }
      case ControlMessage.Ready ready -> {
        seat.readyOn = ready.transport();
        seat.goneNs = Nanos.NEVER;
        if (started) {
          start(seat);
        } else {
          startIfReady(nowNs);
        }
      }
      case ControlMessage.Follow follow
          when seat.address >= 0
              && follow.address() >= 0
              && follow.address() < roster.nodes().size() ->
          seat.send(briefing.follow(seat.address, follow.address()));
      case ControlMessage.NodeCounts counts -> {
        seat.round = Math.max(seat.round, counts.round());
        seat.nodeTally = counts.tally();
      }
      case ControlMessage.ChannelCounts counts -> {
        seat.round = Math.max(seat.round, counts.round());
        seat.channelTally = counts.tally();
      }
      case ControlMessage.CaptureChunk chunk -> captures.onChunk(chunk);
      case ControlMessage.Explained explained ->
          Optional.ofNullable(questions.remove(explained.request()))
              .ifPresent(answer -> answer.complete(explained.explanation()));
      case ControlMessage.Failed failed -> fail(roster.name(seat) + " failed: " + failed.cause());
      default ->
          fail(roster.name(seat) + " sent an unexpected " + message.getClass().getSimpleName());
    }
  }

  private void startIfReady(long nowNs) {
    if (phase == Phase.WAITING && roster.nodesReady() == roster.nodes().size()) {
      phase = Phase.RUNNING;
      started = true;
      zeroNs = nowNs + START_MARGIN_NS + scenario.rules().network().leadInNs();
      roster.all().forEach(this::start);
    }
  }

  private void start(Seat seat) {
    int reportEveryS = Math.ceilDiv(roster.nodes().size(), REPORTS_PER_SECOND);
    seat.send(new ControlMessage.Start(zeroNs, seat.address < 0 ? 1 : reportEveryS));
  }

  private void finish(@Nullable Totals last) {
    if (last != null) {
      Report built = new ReportBuilder(scenario, last).build(runtime);
      phase = Phase.FINISHED;
      end(new ControlMessage.Finish());
      report.complete(built);
    }
  }

  private void end(ControlMessage farewell) {
    roster.all().forEach(seat -> seat.send(farewell));
    questions
        .values()
        .forEach(
            answer -> answer.completeExceptionally(new RunFailedException("the run has ended")));
    questions.clear();
    captures.end(failure);
  }
}
