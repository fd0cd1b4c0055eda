package io.skymesh.controller.live;

import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.feeds.LiveFeeds;
import io.skymesh.controller.live.inspection.CaptureRelay;
import io.skymesh.controller.live.inspection.EventCollector;
import io.skymesh.controller.live.inspection.PendingRequests;
import io.skymesh.controller.live.inspection.RecentStats;
import io.skymesh.controller.live.inspection.RunInspector;
import io.skymesh.controller.live.lifecycle.Drain;
import io.skymesh.controller.live.lifecycle.EarlyHalt;
import io.skymesh.controller.live.lifecycle.PodDeletions;
import io.skymesh.controller.live.lifecycle.RegistrationHandler;
import io.skymesh.controller.live.lifecycle.RunEnd;
import io.skymesh.controller.live.lifecycle.SilenceDetector;
import io.skymesh.controller.live.lifecycle.Timeouts;
import io.skymesh.controller.live.orders.GatewayState;
import io.skymesh.controller.live.orders.LiveFaults;
import io.skymesh.controller.live.orders.LiveGateways;
import io.skymesh.controller.live.orders.OrderHandler;
import io.skymesh.controller.live.registry.AddressRelay;
import io.skymesh.controller.live.registry.Registration;
import io.skymesh.controller.live.registry.RoleConnection;
import io.skymesh.controller.live.registry.RoleRegistry;
import io.skymesh.controller.live.status.RunReporter;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.live.status.Status.Phase;
import io.skymesh.controller.live.status.StatusBuilder;
import io.skymesh.controller.live.time.TimeController;
import io.skymesh.controller.setup.RoleSetup;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.ControlMessage;
import io.skymesh.core.control.Explanation;
import io.skymesh.core.time.Nanos;
import io.skymesh.report.Report;
import io.skymesh.report.map.Replay;
import io.skymesh.report.stats.RunStats;
import io.skymesh.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The state machine that controls a real-time run. It registers the roles, supplies them with
 * trajectories, detects their failures and builds the report. Every {@code nowNs} is a reading of
 * the controller's clock, not scenario time.
 */
public final class ControllerMachine {
  private final Scenario scenario;
  private final Deployment deployment;
  private final RoleSetup roleSetup;
  private final RoleRegistry roles;
  private final RegistrationHandler registrations;
  private final PodDeletions deletions;
  private final LiveFaults faults;
  private final LiveGateways gateways;
  private final AddressRelay addresses;
  private final CaptureRelay captures = new CaptureRelay();
  private final EventCollector events;
  private final CompletableFuture<Report> report = new CompletableFuture<>();
  private final PendingRequests requests = new PendingRequests();
  private final TimeController time;
  private final OrderHandler orderHandler;
  private final RunInspector inspector;
  private final RecentStats recentStats;
  private final SilenceDetector silences;
  private final Timeouts timeouts;
  private final RunEnd end;
  private final LiveFeeds feeds;
  private final StatusBuilder statuses;
  private final RunReporter reporter;
  private Phase phase = Phase.WAITING;

  private @Nullable Drain drain;
  private @Nullable EarlyHalt earlyHalt;
  private @Nullable String failure;
  private long lastTickNs;

  /** When the run failed. Its status and its partial report show no time after this moment. */
  private long failedNs = Nanos.NEVER;

  private @Nullable ControlMessage finalMessage;

  /**
   * Creates the controller of a run. The keys with which nodes attach to the emulator come from
   * {@code keySource}.
   */
  public ControllerMachine(
      Scenario planned, long runId, Deployment deployment, LongSupplier keySource) {
    scenario = planned.mutableCopy();
    this.deployment = deployment;
    faults = new LiveFaults(scenario);
    roleSetup = new RoleSetup(scenario, runId, keySource, OrderHandler.addedNodeTemplate(scenario));
    roles = new RoleRegistry(scenario.nodes(), scenario.config().shards());
    time = TimeController.of(scenario, roles);

    silences = new SilenceDetector(roles, time, scenario.config().durationNs());
    timeouts = new Timeouts(deployment, roles, time, silences);
    end = new RunEnd(scenario.config(), roles, time);
    feeds = new LiveFeeds(scenario, roleSetup, roles, time);
    registrations =
        new RegistrationHandler(
            roles, roleSetup, deployment, time, silences, scenario.config().network().leadInNs());
    recentStats =
        new RecentStats(
            (int) Math.ceil(registrations.reportIntervalS() / scenario.timeScale().factor()));
    events = new EventCollector(scenario, roles, recentStats.listener());
    gateways = new LiveGateways(scenario, roleSetup, roles);
    addresses = new AddressRelay(roles);
    deletions = new PodDeletions(scenario.podDeletions(), roles, deployment);
    orderHandler = new OrderHandler(scenario, roleSetup, roles, time, deployment, faults);
    inspector =
        new RunInspector(
            scenario, roles, requests, time, faults, orderHandler, events.traffic().ground());
    statuses =
        new StatusBuilder(scenario, runId, deployment, roles, registrations, time, silences, feeds);
    reporter =
        new RunReporter(
            scenario,
            deployment.runtime(),
            events.traffic(),
            time,
            orderHandler,
            faults,
            gateways,
            feeds,
            end);
  }

  /** Returns the scenario, including the nodes and flows that have been added during the run. */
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

  public RecentStats recentStats() {
    return recentStats;
  }

  public Replay replay() {
    return inspector.replay();
  }

  /**
   * Returns a report of what has been measured so far. It is marked incomplete unless the run has
   * finished.
   */
  public Report partialReport(long nowNs) {
    return phase == Phase.FINISHED
        ? reporter.withFindings(report.join())
        : reporter.partial(roles.totals(silences.all()), Math.min(nowNs, failedNs));
  }

  public RunReporter reporter() {
    return reporter;
  }

  /** What the roles have last reported. It is empty until every shard has reported. */
  public Optional<RunStats> totals() {
    return Optional.ofNullable(roles.totals());
  }

  /** Completes with the report, or fails with a {@link RunFailedException}. */
  public CompletableFuture<Report> report() {
    return report;
  }

  /** Returns whether the moment of time 0 has been chosen. That happens shortly before time 0. */
  public boolean started() {
    return time.started();
  }

  public CaptureRelay captures() {
    return captures;
  }

  public EventCollector events() {
    return events;
  }

  public LiveFeeds feeds() {
    return feeds;
  }

  public boolean isRegistered(RoleConnection connection) {
    return roles.registrationOf(connection) != null;
  }

  public void onMessage(RoleConnection connection, ControlMessage message, long nowNs) {
    Registration registration = roles.registrationOf(connection);
    if (registration != null) {
      registration.setLastHeardNs(nowNs);
    }
    if (message instanceof ControlMessage.Ping ping) {
      connection.send(new ControlMessage.Pong(ping.sentNs(), nowNs, deployment.silenceTimeoutNs()));
    } else if (registration == null) {
      Registration registered = registrations.register(connection, message, finalMessage, nowNs);
      if (registered != null && !registered.isNode()) {
        captures.onShard(connection);
        if (!faults.list().isEmpty()) {
          connection.send(faults.forChannel());
        }
      }
    } else if (!report.isDone()) {
      onRoleMessage(connection, registration, message, nowNs);
    }
  }

  /**
   * Handles the end of a connection. While the run is going, a new process may take the role over.
   * Before the start that is true only for a node, or for a shard in a cluster. In any other case
   * the run fails.
   */
  public void onClosed(RoleConnection connection, long nowNs) {
    Registration registration = roles.registrationOf(connection);
    requests.abandon(target -> target.equals(registration), "the role that would know went away");
    if (registration != null
        && (phase == Phase.RUNNING
            || (phase == Phase.WAITING
                && (registration.isNode() || deployment.pods().areReplaced())))) {
      registrations.unregister(registration, nowNs);
    } else if (registration != null) {
      fail(roles.name(registration) + " went away");
    }
  }

  /**
   * Starts, advances or drains the run, and checks its timeouts. Call this some tens of times a
   * second.
   */
  public void tick(long nowNs) {
    lastTickNs = nowNs;
    try {
      if (!report.isDone()) {
        checkSilences(nowNs);
      }
      if (phase == Phase.WAITING) {
        startIfReady(nowNs);
      } else if (phase == Phase.RUNNING && earlyHalt == null) {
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

  /**
   * Explains the link between two nodes. The ids are checked first, so a wrong id is reported in
   * any phase.
   */
  public CompletableFuture<Explanation> explain(String a, String b) {
    Stream.of(a, b).map(feeds::nodeOf).forEach(scenario::address);
    return inspector().explain(feeds.nodeOf(a), feeds.nodeOf(b));
  }

  public List<Report.LiveFault> faults() {
    return faults.list();
  }

  public List<GatewayState> gateways() {
    return gateways.list();
  }

  /** Adds a gateway, which is written as an entry of a scenario's {@code gateways}. */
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
            end.timeNs(),
            time.slowdown(untilNs),
            orderHandler.effectTimesS()),
        nowNs);
  }

  /**
   * Returns the URLs of the nodes' metrics if {@code ofNodes}, and otherwise those of the shards.
   */
  public List<String> metricsUrls(boolean ofNodes) {
    return statuses.metricsUrls(ofNodes);
  }

  /** Ends a run that goes on until it is stopped, with a whole report. Returns when it will end. */
  public long stop(long nowNs) {
    requireRunning();
    end.stop(nowNs);
    events.endAt(end.timeNs());
    replay().endAt(end.timeNs());
    return end.timeNs();
  }

  /** Halts a run that is about to be stopped. Call this until it returns true. */
  public boolean halt(long nowNs) {
    if (earlyHalt == null && phase == Phase.RUNNING && time.timeNs(nowNs) > 0) {
      earlyHalt = new EarlyHalt(roles, time, nowNs);
    }
    return earlyHalt == null || report.isDone() || earlyHalt.advance(nowNs);
  }

  /** Ends the run without a report, unless it has ended already. */
  public void fail(String cause) {
    if (!report.isDone()) {
      phase = Phase.FAILED;
      failure = cause;
      failedNs = lastTickNs;
      end(new ControlMessage.Failed(cause));
      report.completeExceptionally(new RunFailedException(cause));
    }
  }

  private void startIfReady(long nowNs) {
    if (phase == Phase.WAITING && registrations.startIfReady(nowNs)) {
      phase = Phase.RUNNING;
    }
  }

  private void checkSilences(long nowNs) {
    silences.tick(nowNs);
    requests.abandon(
        registration -> silences.isSilent(registration, nowNs),
        "the role that would know is silent");
    timeouts.checkSilences(nowNs);
  }

  private void run(long timeNs, long nowNs) {
    while (roleSetup.nextWindowNs() <= timeNs) {
      RoleSetup.TrajectoryWindow window = roleSetup.nextWindow();
      roles.sendToShards(window.forChannel());
      roles
          .nodes()
          .forEach(
              registration ->
                  registration.sendIfConfigured(window.forNode(registration.address())));
    }
    time.tick(nowNs);
    timeouts.checkHold(nowNs);
    feeds.tick(nowNs);
    deletions.advance(timeNs, nowNs);
    inspector.tick(nowNs);
    recentStats.tick(timeNs, events::reportedUntilNs, roles::totals);
    if (timeouts.checkConnections(nowNs)
        && !deletions.inProgress()
        && time.hasPassed(end.timeNs(), nowNs)) {
      phase = Phase.DRAINING;
      drain = new Drain(roles, nowNs);
    }
  }

  private void onRoleMessage(
      RoleConnection connection, Registration registration, ControlMessage message, long nowNs) {
    switch (message) {
      case ControlMessage.Listening where -> {
        events.onShardReady(registration);
        registrations.onListening(registration, where, nowNs);
      }
      case ControlMessage.Events batch -> events.onEvents(registration, batch);
      case ControlMessage.Ready ready -> {
        registrations.onReady(registration, ready.transport());
        addresses.onReady(registration);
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
      case ControlMessage.Ipv6Addresses own
          when registration.isNode() && own.address() == registration.address() ->
          addresses.onAddresses(registration, own);
      case ControlMessage.NodeCounts counts -> registration.onCounts(counts);
      case ControlMessage.ChannelCounts counts -> registration.onCounts(counts);
      case ControlMessage.TimeReading reading when !registration.isNode() ->
          time.onReading(registration.address(), reading, nowNs);
      case ControlMessage.GatewayBound bound ->
          Optional.ofNullable(gateways.onBound(bound)).ifPresent(this::fail);
      case ControlMessage.GatewayReset reset -> gateways.onReset(reset);
      case ControlMessage.CaptureChunk chunk -> captures.onChunk(connection, chunk);
      case ControlMessage.Answer answer -> requests.onAnswer(answer);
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
      Report built = reporter.complete(last, lastTickNs);
      phase = Phase.FINISHED;
      end(new ControlMessage.Finish());
      report.complete(built);
    }
  }

  private void end(ControlMessage message) {
    finalMessage = message;
    roles.all().forEach(registration -> registration.send(message));
    requests.abandon(_ -> true, "the run has ended");
    captures.end(failure);
    events.end();
    feeds.end(lastTickNs);
  }
}
