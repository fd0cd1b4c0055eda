package io.skymesh.controller.live;

import io.skymesh.controller.briefing.Briefing;
import io.skymesh.controller.live.Roster.Seat;
import io.skymesh.controller.live.Status.Phase;
import io.skymesh.controller.report.Report;
import io.skymesh.controller.report.ReportBuilder;
import io.skymesh.controller.report.Silence;
import io.skymesh.controller.report.Slowing;
import io.skymesh.controller.report.Totals;
import io.skymesh.controller.scenario.Scenario;
import io.skymesh.controller.view.Replay;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Words;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.time.Nanos;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Leads the roles through a real-time run: it keeps them in trajectories, notices those that go,
 * and gathers the report. Times handed in are the controller's clock.
 */
public final class Conductor {
  /** A role that holds the clock gets this much longer, in which its silence would be named. */
  private static final long UNEXPLAINED_HOLD_NS = 15 * Nanos.SECOND;

  private final Scenario scenario;
  private final Venue venue;
  private final Briefing briefing;
  private final Roster roster;
  private final Admissions admissions;
  private final PodDeletions deletions;
  private final LiveFaults faults;
  private final LiveGateways gateways;
  private final Captures captures = new Captures();
  private final CompletableFuture<Report> report = new CompletableFuture<>();
  private final Questions questions = new Questions();
  private final Timekeeper time;
  private final Steering steering;
  private final Lookout lookout;
  private final Vitals vitals;
  private final SilenceDetector silences;
  private final StatusBuilder statuses;
  private Phase phase = Phase.WAITING;

  private @Nullable Drain drain;
  private @Nullable String failure;
  private long tickedNs;

  /** Time stands still for the status and the report of a run that has failed. */
  private long failedNs = Nanos.NEVER;

  private @Nullable ControlMessage ending;

  /** Makes the conductor of a run, whose nodes' attachment keys are drawn from the supplier. */
  public Conductor(Scenario planned, long runId, Venue venue, LongSupplier keySource) {
    scenario = planned.steerable();
    this.venue = venue;
    faults = new LiveFaults(scenario);
    briefing = new Briefing(scenario, runId, keySource, Steering.kit(scenario));
    roster = new Roster(scenario.nodes(), scenario.rules().shards());
    time = Timekeeper.of(scenario, roster);
    silences = new SilenceDetector(roster, time, scenario.rules().durationNs());
    admissions =
        new Admissions(
            roster, briefing, venue, time, silences, scenario.rules().network().leadInNs());
    vitals = new Vitals((int) Math.ceil(admissions.roundS() / scenario.timeScale().factor()));
    gateways = new LiveGateways(scenario, briefing, roster);
    deletions = new PodDeletions(scenario.podDeletions(), roster, venue);
    steering = new Steering(scenario, briefing, roster, time, venue, faults);
    lookout = new Lookout(scenario, roster, questions, time, venue, faults);
    statuses = new StatusBuilder(scenario, runId, venue, roster, admissions, time, silences);
  }

  /** With the nodes and flows that have been added. */
  public Scenario scenario() {
    return scenario;
  }

  public Steering steering() {
    requireRunning();
    return steering;
  }

  public Lookout lookout() {
    requireRunning();
    return lookout;
  }

  public Vitals vitals() {
    return vitals;
  }

  public Replay replay() {
    return lookout.replay();
  }

  /** What has been measured until now, marked incomplete unless the run has finished. */
  public Report soFar(long nowNs) {
    Totals totals = roster.totals(silences.all());
    long untilNs = time.timeNs(Math.min(nowNs, failedNs));
    if (phase == Phase.FINISHED) {
      return report.join();
    }
    if (totals == null || untilNs <= 0) {
      throw new RunFailedException("nothing has been measured yet");
    }
    return build(
        new ReportBuilder(scenario, totals).cutShortAt(untilNs), Math.min(nowNs, failedNs));
  }

  private Report build(ReportBuilder builder, long nowNs) {
    return builder
        .slowed(slowing(nowNs))
        .steered(faults.list(), steering.orders())
        .build(venue.runtime(), gateways.all());
  }

  private Slowing slowing(long nowNs) {
    return time.slowing(nowNs).withOrdersAt(steering.effectTimesS());
  }

  /** Completes with the report, or fails with a {@link RunFailedException}. */
  public CompletableFuture<Report> report() {
    return report;
  }

  /** Whether time 0 has been set, which is done a little before it comes. */
  public boolean started() {
    return time.started();
  }

  public Captures captures() {
    return captures;
  }

  public boolean hasSeated(Peer peer) {
    return roster.seatOf(peer) != null;
  }

  public void onMessage(Peer peer, ControlMessage message, long nowNs) {
    Seat seat = roster.seatOf(peer);
    if (seat != null) {
      seat.heardNs = nowNs;
    }
    if (message instanceof ControlMessage.Ping ping) {
      peer.send(new ControlMessage.Pong(ping.sentNs(), nowNs, venue.silencePatienceNs()));
    } else if (seat == null) {
      Seat taken = admissions.register(peer, message, ending, nowNs);
      if (taken != null && !taken.isNode) {
        captures.onShard(peer);
        if (!faults.list().isEmpty()) {
          peer.send(faults.forChannel());
        }
      }
    } else if (!report.isDone()) {
      hear(peer, seat, message, nowNs);
    }
  }

  /**
   * A node's daemon or a shard may come back, until the run drains. Any other loss fails the run.
   */
  public void onClosed(Peer peer, long nowNs) {
    Seat seat = roster.seatOf(peer);
    questions.abandon(asked -> asked.equals(seat), "the role that would know went away");
    if (seat != null
        && (phase == Phase.RUNNING
            || (phase == Phase.WAITING && (seat.isNode || venue.pods().areReplaced())))) {
      admissions.unseat(seat, nowNs);
    } else if (seat != null) {
      fail(roster.name(seat) + " went away");
    }
  }

  /** Does what the passing of time asks for. Called some tens of times a second. */
  public void tick(long nowNs) {
    tickedNs = nowNs;
    try {
      if (!report.isDone()) {
        watchSilences(nowNs);
      }
      if (phase == Phase.WAITING) {
        startIfReady(nowNs);
      } else if (phase == Phase.RUNNING) {
        run(time.timeNs(nowNs), nowNs);
      } else if (phase == Phase.DRAINING && drain != null) {
        finish(
            drain.advance(nowNs, !silences.seats().isEmpty()) == null
                ? null
                : roster.totals(silences.all()));
      }
    } catch (RunFailedException e) {
      fail(RunFailedException.describe(e));
    }
  }

  /** A wrong name is told as such in any phase. */
  public CompletableFuture<Explanation> explain(String a, String b) {
    Stream.of(a, b).forEach(scenario::address);
    return lookout().explain(a, b);
  }

  public List<Report.LiveFault> faults() {
    return faults.list();
  }

  public List<GatewayState> gateways() {
    return gateways.list();
  }

  /** Adds the gateway that the text of a scenario's entry describes. */
  public GatewayState addGateway(String entry) {
    requireRunning();
    return gateways.add(entry);
  }

  public GatewayState closeGateway(int id) {
    requireRunning();
    return gateways.close(id);
  }

  private void requireRunning() {
    if (phase != Phase.RUNNING) {
      throw new RunFailedException("scenario time is not running: the run is " + phase.label());
    }
  }

  public Status status(long nowNs) {
    long untilNs = Math.min(nowNs, failedNs);
    String verdict = phase == Phase.FINISHED ? report.join().fidelity().verdict() : null;
    return statuses.build(
        new StatusBuilder.Stage(phase, failure, verdict, time.timeNs(untilNs), slowing(untilNs)),
        nowNs);
  }

  /** Where the nodes, or else the emulator's shards, serve their metrics. */
  public List<String> metricsUrls(boolean ofNodes) {
    return statuses.metricsUrls(ofNodes);
  }

  /** Ends the run without a report, unless it has ended already. */
  public void fail(String cause) {
    if (!report.isDone()) {
      phase = Phase.FAILED;
      failure = cause;
      failedNs = tickedNs;
      end(new ControlMessage.Failed(cause));
      report.completeExceptionally(new RunFailedException(cause));
    }
  }

  private void startIfReady(long nowNs) {
    if (phase == Phase.WAITING && admissions.startIfReady(nowNs)) {
      phase = Phase.RUNNING;
    }
  }

  private void watchSilences(long nowNs) {
    silences.tick(nowNs);
    questions.abandon(seat -> silences.isSilent(seat, nowNs), "the role that would know is silent");
    if (started() && silences.longestNs(nowNs) > venue.silencePatienceNs()) {
      fail(
          Silence.describe(silences.current(), "was", "were")
              + " for over "
              + Words.seconds(venue.silencePatienceNs()));
    }
  }

  private void run(long timeNs, long nowNs) {
    while (briefing.nextStretchNs() <= timeNs) {
      Briefing.Stretch stretch = briefing.nextStretch();
      roster.tellShards(stretch.forChannel());
      roster.nodes().forEach(seat -> seat.tell(stretch.forNode(seat.address)));
    }
    time.tick(nowNs);
    time.hold(nowNs)
        .filter(hold -> hold.lengthNs() > venue.silencePatienceNs() + UNEXPLAINED_HOLD_NS)
        .ifPresent(
            hold -> {
              throw new RunFailedException(
                  "time was held for "
                      + hold.role()
                      + " for over "
                      + Words.seconds(venue.silencePatienceNs()));
            });
    deletions.advance(timeNs, nowNs);
    lookout.tick(nowNs);
    vitals.tick(timeNs, roster::totals);
    Seat away = roster.longestAway().orElse(null);
    if (away != null && nowNs - away.goneNs > venue.returnPatienceNs()) {
      fail(roster.name(away) + " went away");
    } else if (away == null
        && silences.seats().isEmpty()
        && !deletions.busy()
        && time.hasPassed(scenario.rules().durationNs(), nowNs)) {
      phase = Phase.DRAINING;
      drain = new Drain(roster, nowNs);
    }
  }

  private void hear(Peer peer, Seat seat, ControlMessage message, long nowNs) {
    switch (message) {
      case ControlMessage.Listening where -> admissions.onListening(seat, where, nowNs);
      case ControlMessage.Ready ready -> {
        admissions.onReady(seat, ready.transport());
        ControlMessage.LiveFaults stops = steering.stops();
        if (!stops.faults().isEmpty()) {
          seat.send(stops);
        }
        startIfReady(nowNs);
      }
      case ControlMessage.EmulatorReach reach ->
          seat.cutOffNs = reach.reachable() ? Nanos.NEVER : nowNs;
      case ControlMessage.Follow follow
          when seat.isNode && follow.address() >= 0 && follow.address() < roster.nodes().size() ->
          seat.send(briefing.follow(seat.address, follow.address()));
      case ControlMessage.NodeCounts counts -> {
        seat.round = Math.max(seat.round, counts.round());
        seat.nodeTally = counts.tally();
        seat.halted = counts.halted();
      }
      case ControlMessage.ChannelCounts counts -> {
        seat.round = Math.max(seat.round, counts.round());
        seat.channelTally = counts.tally();
      }
      case ControlMessage.TimeReading reading when !seat.isNode ->
          time.onReading(seat.address, reading, nowNs);
      case ControlMessage.GatewayBound bound ->
          Optional.ofNullable(gateways.onBound(bound)).ifPresent(this::fail);
      case ControlMessage.GatewayReset reset -> gateways.onReset(reset);
      case ControlMessage.CaptureChunk chunk -> captures.onChunk(peer, chunk);
      case ControlMessage.Answer answer -> questions.onAnswer(answer);
      case ControlMessage.Failed failed -> fail(roster.name(seat) + " failed: " + failed.cause());
      default ->
          fail(roster.name(seat) + " sent an unexpected " + message.getClass().getSimpleName());
    }
  }

  private void finish(@Nullable Totals last) {
    if (last != null) {
      Report built = build(new ReportBuilder(scenario, last), tickedNs);
      phase = Phase.FINISHED;
      end(new ControlMessage.Finish());
      report.complete(built);
    }
  }

  private void end(ControlMessage farewell) {
    ending = farewell;
    roster.all().forEach(seat -> seat.send(farewell));
    questions.abandon(_ -> true, "the run has ended");
    captures.end(failure);
  }
}
