package io.skymesh.controller.live;

import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.inspection.CaptureRelay;
import io.skymesh.controller.live.inspection.PendingRequests;
import io.skymesh.controller.live.inspection.RecentStats;
import io.skymesh.controller.live.inspection.RunInspector;
import io.skymesh.controller.live.lifecycle.Drain;
import io.skymesh.controller.live.lifecycle.PodDeletions;
import io.skymesh.controller.live.lifecycle.RegistrationHandler;
import io.skymesh.controller.live.lifecycle.SilenceDetector;
import io.skymesh.controller.live.orders.GatewayState;
import io.skymesh.controller.live.orders.LiveFaults;
import io.skymesh.controller.live.orders.LiveGateways;
import io.skymesh.controller.live.orders.OrderHandler;
import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleConnection;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.live.status.Status.Phase;
import io.skymesh.controller.live.status.StatusBuilder;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.controller.setup.RoleSetup;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.builder.ReportBuilder;
import io.skymesh.report.map.Replay;
import io.skymesh.report.stats.RunStats;
import io.skymesh.report.stats.SilentInterval;
import io.skymesh.scenario.Scenario;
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
public final class ControllerMachine {
  /** A role that holds the clock gets this much longer, in which its silence would be named. */
  private static final long UNEXPLAINED_HOLD_NS = 15 * Nanos.SECOND;

  private final Scenario scenario;
  private final Deployment deployment;
  private final RoleSetup roleSetup;
  private final RoleRegistry roles;
  private final RegistrationHandler registrations;
  private final PodDeletions deletions;
  private final LiveFaults faults;
  private final LiveGateways gateways;
  private final CaptureRelay captures = new CaptureRelay();
  private final CompletableFuture<Report> report = new CompletableFuture<>();
  private final PendingRequests questions = new PendingRequests();
  private final TimeController time;
  private final OrderHandler orderHandler;
  private final RunInspector inspector;
  private final RecentStats vitals;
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
  public ControllerMachine(
      Scenario planned, long runId, Deployment deployment, LongSupplier keySource) {
    scenario = planned.steerable();
    this.deployment = deployment;
    faults = new LiveFaults(scenario);
    roleSetup = new RoleSetup(scenario, runId, keySource, OrderHandler.kit(scenario));
    roles = new RoleRegistry(scenario.nodes(), scenario.config().shards());
    time = TimeController.of(scenario, roles);
    silences = new SilenceDetector(roles, time, scenario.config().durationNs());
    registrations =
        new RegistrationHandler(
            roles, roleSetup, deployment, time, silences, scenario.config().network().leadInNs());
    vitals =
        new RecentStats((int) Math.ceil(registrations.roundS() / scenario.timeScale().factor()));
    gateways = new LiveGateways(scenario, roleSetup, roles);
    deletions = new PodDeletions(scenario.podDeletions(), roles, deployment);
    orderHandler = new OrderHandler(scenario, roleSetup, roles, time, deployment, faults);
    inspector = new RunInspector(scenario, roles, questions, time, faults);
    statuses = new StatusBuilder(scenario, runId, deployment, roles, registrations, time, silences);
  }

  /** With the nodes and flows that have been added. */
  public Scenario scenario() {
    return scenario;
  }

  public OrderHandler orderHandler() {
    requireRunning();
    return orderHandler;
  }

  public RunInspector inspector() {
    requireRunning();
    return inspector;
  }

  public RecentStats vitals() {
    return vitals;
  }

  public Replay replay() {
    return inspector.replay();
  }

  /** What has been measured until now, marked incomplete unless the run has finished. */
  public Report soFar(long nowNs) {
    RunStats totals = roles.totals(silences.all());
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
        .slowed(time.slowing(nowNs))
        .steered(faults.list(), orderHandler.orders(), orderHandler.effectTimesS())
        .build(deployment.runtime(), gateways.all());
  }

  /** What the roles have last reported. It is empty until every shard has reported. */
  public Optional<RunStats> totals() {
    return Optional.ofNullable(roles.totals());
  }

  /** Completes with the report, or fails with a {@link RunFailedException}. */
  public CompletableFuture<Report> report() {
    return report;
  }

  /** Whether time 0 has been set, which is done a little before it comes. */
  public boolean started() {
    return time.started();
  }

  public CaptureRelay captures() {
    return captures;
  }

  public boolean hasSeated(RoleConnection peer) {
    return roles.seatOf(peer) != null;
  }

  public void onMessage(RoleConnection peer, ControlMessage message, long nowNs) {
    Registration registration = roles.seatOf(peer);
    if (registration != null) {
      registration.setLastHeardNs(nowNs);
    }
    if (message instanceof ControlMessage.Ping ping) {
      peer.send(new ControlMessage.Pong(ping.sentNs(), nowNs, deployment.silencePatienceNs()));
    } else if (registration == null) {
      Registration taken = registrations.register(peer, message, ending, nowNs);
      if (taken != null && !taken.isNode()) {
        captures.onShard(peer);
        if (!faults.list().isEmpty()) {
          peer.send(faults.forChannel());
        }
      }
    } else if (!report.isDone()) {
      hear(peer, registration, message, nowNs);
    }
  }

  /**
   * A node's daemon or a shard may come back, until the run drains. Any other loss fails the run.
   */
  public void onClosed(RoleConnection peer, long nowNs) {
    Registration registration = roles.seatOf(peer);
    questions.abandon(asked -> asked.equals(registration), "the role that would know went away");
    if (registration != null
        && (phase == Phase.RUNNING
            || (phase == Phase.WAITING
                && (registration.isNode() || deployment.pods().areReplaced())))) {
      registrations.unseat(registration, nowNs);
    } else if (registration != null) {
      fail(roles.name(registration) + " went away");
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
            drain.advance(nowNs, !silences.registrations().isEmpty()) == null
                ? null
                : roles.totals(silences.all()));
      }
    } catch (RunFailedException e) {
      fail(RunFailedException.describe(e));
    }
  }

  /** A wrong name is told as such in any phase. */
  public CompletableFuture<Explanation> explain(String a, String b) {
    Stream.of(a, b).forEach(scenario::address);
    return inspector().explain(a, b);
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
        new StatusBuilder.Stage(
            phase,
            failure,
            verdict,
            time.timeNs(untilNs),
            time.slowing(untilNs),
            orderHandler.effectTimesS()),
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
    if (phase == Phase.WAITING && registrations.startIfReady(nowNs)) {
      phase = Phase.RUNNING;
    }
  }

  private void watchSilences(long nowNs) {
    silences.tick(nowNs);
    questions.abandon(
        registration -> silences.isSilent(registration, nowNs),
        "the role that would know is silent");
    if (started() && silences.longestNs(nowNs) > deployment.silencePatienceNs()) {
      fail(
          SilentInterval.describe(silences.current(), "was", "were")
              + " for over "
              + Text.seconds(deployment.silencePatienceNs()));
    }
  }

  private void run(long timeNs, long nowNs) {
    while (roleSetup.nextStretchNs() <= timeNs) {
      RoleSetup.Stretch stretch = roleSetup.nextStretch();
      roles.tellShards(stretch.forChannel());
      roles
          .nodes()
          .forEach(
              registration ->
                  registration.sendIfConfigured(stretch.forNode(registration.address())));
    }
    time.tick(nowNs);
    time.hold(nowNs)
        .filter(hold -> hold.lengthNs() > deployment.silencePatienceNs() + UNEXPLAINED_HOLD_NS)
        .ifPresent(
            hold -> {
              throw new RunFailedException(
                  "time was held for "
                      + hold.role()
                      + " for over "
                      + Text.seconds(deployment.silencePatienceNs()));
            });
    deletions.advance(timeNs, nowNs);
    inspector.tick(nowNs);
    vitals.tick(timeNs, roles::totals);
    Registration away = roles.longestAway().orElse(null);
    if (away != null && nowNs - away.goneSinceNs() > deployment.returnPatienceNs()) {
      fail(roles.name(away) + " went away");
    } else if (away == null
        && silences.registrations().isEmpty()
        && !deletions.busy()
        && time.hasPassed(scenario.config().durationNs(), nowNs)) {
      phase = Phase.DRAINING;
      drain = new Drain(roles, nowNs);
    }
  }

  private void hear(
      RoleConnection peer, Registration registration, ControlMessage message, long nowNs) {
    switch (message) {
      case ControlMessage.Listening where -> registrations.onListening(registration, where, nowNs);
      case ControlMessage.Ready ready -> {
        registrations.onReady(registration, ready.transport());
        ControlMessage.LiveFaults stops = orderHandler.stops();
        if (!stops.faults().isEmpty()) {
          registration.send(stops);
        }
        startIfReady(nowNs);
      }
      case ControlMessage.EmulatorReach reach ->
          registration.setCutOffSinceNs(reach.reachable() ? Nanos.NEVER : nowNs);
      case ControlMessage.Follow follow
          when registration.isNode()
              && follow.address() >= 0
              && follow.address() < roles.nodes().size() ->
          registration.send(roleSetup.follow(registration.address(), follow.address()));
      case ControlMessage.NodeCounts counts -> {
        registration.setRound(Math.max(registration.round(), counts.round()));
        registration.setNodeStats(counts.stats());
        registration.setHalted(counts.halted());
      }
      case ControlMessage.ChannelCounts counts -> {
        registration.setRound(Math.max(registration.round(), counts.round()));
        registration.setChannelStats(counts.stats());
      }
      case ControlMessage.TimeReading reading when !registration.isNode() ->
          time.onReading(registration.address(), reading, nowNs);
      case ControlMessage.GatewayBound bound ->
          Optional.ofNullable(gateways.onBound(bound)).ifPresent(this::fail);
      case ControlMessage.GatewayReset reset -> gateways.onReset(reset);
      case ControlMessage.CaptureChunk chunk -> captures.onChunk(peer, chunk);
      case ControlMessage.Answer answer -> questions.onAnswer(answer);
      case ControlMessage.Failed failed ->
          fail(roles.name(registration) + " failed: " + failed.cause());
      default ->
          fail(
              roles.name(registration)
                  + " sent an unexpected "
                  + message.getClass().getSimpleName());
    }
  }

  private void finish(@Nullable RunStats last) {
    if (last != null) {
      Report built = build(new ReportBuilder(scenario, last), tickedNs);
      phase = Phase.FINISHED;
      end(new ControlMessage.Finish());
      report.complete(built);
    }
  }

  private void end(ControlMessage farewell) {
    ending = farewell;
    roles.all().forEach(registration -> registration.send(farewell));
    questions.abandon(_ -> true, "the run has ended");
    captures.end(failure);
  }
}
