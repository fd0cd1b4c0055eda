package io.skymesh.runtime.docker;

import io.skymesh.controller.live.status.Status;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.core.scenario.Transport;
import io.skymesh.core.time.Nanos;
import io.skymesh.runtime.apps.ScheduledApps;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.findings.RunConclusion;
import io.skymesh.runtime.host.HostLimits;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.runtime.run.Runner;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs each role in a container of its own, on a network made for the run. */
public final class DockerRunner implements Runner {
  /** A Linux bridge has this many ports, and every container takes one. */
  private static final int BRIDGE_PORTS = 1_023;

  private static final int MAX_UNREADY = 12;
  private static final long HEALTH_CHECK_INTERVAL_NS = 10 * Nanos.SECOND;
  private static final Duration CONTROLLER_TIMEOUT = Duration.ofMinutes(2);

  private final Images images;
  private final InetSocketAddress api;
  private final ScheduledApps apps;
  private final @Nullable Monitor monitor;
  private long checkedNs = System.nanoTime();
  private int knownReady;
  private @Nullable RunRecord createdRun;

  public DockerRunner(
      Images images, InetSocketAddress api, ScheduledApps apps, @Nullable Monitor monitor) {
    this.monitor = monitor;
    this.apps = apps;
    this.images = images;
    this.api = api;
  }

  @Override
  public RunOutcome run(Scenario scenario, RunWatch watch, RunCaptures captures) {
    int shards = scenario.config().shards();
    int maxNodes = BRIDGE_PORTS - 1 - shards - (monitor == null ? 0 : 2);
    if (scenario.nodes().size() > maxNodes) {
      throw new BadInputException(
          Text.format(
              "docker holds at most %,d nodes, and this scenario has %,d",
              maxNodes, scenario.nodes().size()));
    }
    Engine engine = Engine.find();
    checkHostLimits(engine, scenario);
    Images.fetch(
        scenario.apps().stream().flatMap(app -> Stream.ofNullable(app.image())).distinct().toList(),
        watch.progress());
    if (monitor != null) {
      monitor.fetchImages(watch.progress());
    }
    Images.Built built = images.build(watch.interruption());
    RunRecord record = RunRecord.create("docker", scenario.name());
    createdRun = record;
    try {
      Containers containers = new Containers(engine, record.id(), built, watch);
      containers.createNetwork();
      ApiClient client = new ApiClient(containers.startController(scenario.source(), api));
      for (int shard = 0; shard < shards; shard++) {
        containers.startChannel(shard, scenario.transport() != Transport.UNICAST);
      }
      awaitController(client, containers, watch);
      record.announce(client.url(), watch.progress()).noteNodes(scenario.ids(), List.of());
      captures.attach(client);
      if (monitor != null) {
        monitor.start(containers, watch.progress());
      }
      containers.startNodes(scenario, count -> throttle(count, client, containers, watch));
      try {
        Status last = watch.follow(() -> status(client, containers), client, captures);
        RunOutcome outcome =
            RunConclusion.fetch(client, last, scenario, apps.findings(), apps.ended());
        finishMonitor(watch);
        return outcome;
      } catch (RunFailedException e) {
        if (watch.interruption().isRequested()) {
          finishMonitor(watch);
        }
        throw e;
      }
    } finally {
      apps.finish();
    }
  }

  private void finishMonitor(RunWatch watch) {
    if (monitor != null) {
      monitor.finish(watch);
    }
  }

  private void checkHostLimits(Engine engine, Scenario scenario) {
    HostLimits limits = new HostLimits(scenario.nodes().size()).memory(engine.memoryBytes());
    if (engine.sharesKernel()) {
      boolean relays = scenario.config().network().external();
      limits
          .freeMemory()
          // A node has a neighbour entry for the controller, each shard and Prometheus, and each of
          // those has one for the node.
          .neighbours(
              2 * (1 + scenario.config().shards() + (monitor == null ? 0 : 1))
                  + (relays ? HostLimits.NEIGHBOURS_PER_RELAY : 0));
    }
    limits.require();
  }

  /** A failure to clean up is only a warning, so that it does not hide why the run failed. */
  @Override
  public void cleanUp(Progress progress) {
    try {
      if (createdRun != null) {
        Docker.removeRun(createdRun.id(), progress::show);
        createdRun.delete();
      }
    } catch (RunFailedException e) {
      progress.note("skymesh: warning: " + e.getMessage());
    }
  }

  private void awaitController(ApiClient client, Containers containers, RunWatch watch) {
    long deadlineNs = System.nanoTime() + CONTROLLER_TIMEOUT.toNanos();
    while (true) {
      try {
        client.status();
        return;
      } catch (RunFailedException e) {
        if (System.nanoTime() - deadlineNs > 0) {
          throw e;
        }
      }
      checkHealth(containers);
      watch.interruption().sleep(Duration.ofMillis(200));
    }
  }

  /**
   * Waits while too many started daemons are not ready. Docker starts containers faster than
   * daemons get ready, and a crowd of starting daemons only thrashes.
   */
  private void throttle(int started, ApiClient client, Containers containers, RunWatch watch) {
    long deadlineNs = System.nanoTime() + CONTROLLER_TIMEOUT.toNanos();
    while (started - knownReady > MAX_UNREADY || watch.progress().due()) {
      Status status = status(client, containers);
      if (status.failure() != null) {
        throw new RunFailedException(status.failure());
      }
      watch.progress().showStart(status);
      knownReady = status.nodesReady();
      if (started - knownReady <= MAX_UNREADY) {
        return;
      }
      if (System.nanoTime() - deadlineNs > 0) {
        throw new RunFailedException(
            "gave up waiting for " + String.join(", ", status.waitingFor()));
      }
      watch.interruption().sleep(Duration.ofMillis(300));
    }
  }

  /**
   * Fetches the status. Before the start it also checks the containers, because the controller
   * cannot notice the death of a role that never registered.
   */
  private Status status(ApiClient client, Containers containers) {
    Status status = client.status();
    apps.follow(status, new DockerHosts(status.runId()));
    if (status.phase() == Status.Phase.WAITING) {
      checkHealth(containers);
    }
    return status;
  }

  private void checkHealth(Containers containers) {
    if (System.nanoTime() - checkedNs > HEALTH_CHECK_INTERVAL_NS) {
      containers.requireNoneFailed();
      checkedNs = System.nanoTime();
    }
  }
}
