package io.skymesh.runtime.helm;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.skymesh.controller.ControllerServer;
import io.skymesh.controller.StandbyServer;
import io.skymesh.controller.kube.Cluster;
import io.skymesh.controller.kube.ReleaseSettings;
import io.skymesh.controller.kube.ResultsConfigMap;
import io.skymesh.controller.live.deployment.Deployment;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.store.RunStore;
import io.skymesh.controller.store.StoredRun;
import io.skymesh.core.BadInputException;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.control.Token;
import io.skymesh.core.time.Nanos;
import io.skymesh.net.http.HttpServer;
import io.skymesh.report.summary.Summary;
import io.skymesh.runtime.apps.NodeHosts;
import io.skymesh.runtime.apps.ScheduledApps;
import io.skymesh.runtime.capture.PcapWriter;
import io.skymesh.runtime.capture.RunCaptures;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Interruption;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.findings.RunConclusion;
import io.skymesh.runtime.helm.exec.NodePods;
import io.skymesh.runtime.local.AddedNodes;
import io.skymesh.runtime.results.Results;
import io.skymesh.runtime.results.RunOutcome;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.runtime.run.RuntimeCheck;
import io.skymesh.scenario.Scenario;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The controller's process under Helm. It does in its pod what {@code skymesh run} does on a host:
 * it runs the apps, takes the captures and writes the run's folder.
 */
public final class ReleaseController {
  static final Path UPLOADS = Path.of("/uploads");
  private static final Path DATA = Path.of("/data");
  private static final Path RESULTS = Path.of("/results");
  private static final long BACKUP_INTERVAL_NS = 30 * Nanos.SECOND;

  private final KubernetesClient client = new KubernetesClientBuilder().build();
  private final Token token = Token.fromEnvironment();
  private final Progress progress = Progress.onStandardError();
  private final ReleaseSettings settings;
  private final @Nullable ResultsConfigMap backup;
  private final RunStore store;
  private final String runId;
  private long backedUpNs = System.nanoTime();
  private Instant started = Instant.now();
  private @Nullable CompletableFuture<Void> preparation;

  public ReleaseController(ReleaseSettings settings) {
    this.settings = settings;
    backup = settings.volume() ? null : new ResultsConfigMap(client, settings);
    if (backup != null) {
      backup.restore(RESULTS);
    }
    store =
        new RunStore(
            RESULTS, "--release " + settings.release() + " --namespace " + client.getNamespace());
    runId =
        settings.runId().isEmpty()
                || store.list().stream().anyMatch(run -> run.id().equals(settings.runId()))
            ? RunRecord.newId()
            : settings.runId();
  }

  /**
   * Controls one run, and then serves its results until the pod ends.
   *
   * @param loader loads the scenario, given the folders that may have its track files
   */
  public void run(
      Function<List<Path>, Scenario> loader, InetSocketAddress control, InetSocketAddress api) {
    Scenario scenario =
        StandbyServer.await(
            () -> checked(loader.apply(List.of(UPLOADS, DATA))), UPLOADS, api, token, store);
    NodePods pods = NodePods.of(settings, scenario);
    try (Interruption interruption = new Interruption();
        Cluster cluster =
            new Cluster(client, settings, settings.placement(scenario), store.earlierRuns());
        AddedNodes addedNodes = new AddedNodes(new InetSocketAddress(control.getHostString(), 0));
        ControllerServer server =
            new ControllerServer(
                scenario,
                RunRecord.wireId(runId),
                Deployment.inCluster(token, settings.silenceTimeoutNs(), cluster).with(addedNodes),
                control,
                api,
                store,
                Map.of(
                    NodePods.ROUTE,
                    _ -> CompletableFuture.completedFuture(HttpServer.Reply.json(pods))))) {
      progress.note("The controller of run " + runId + " is up");
      addedNodes.serve(server);
      cluster.failure().thenAccept(server::fail);
      started = Instant.now();
      save(StoredRun.of(server.status(), started.toString(), Status.Phase.WAITING));
      StoredRun result = runToEnd(scenario, server, cluster, pods.hosts(client), interruption);
      progress.note(result.describe());
      save(result);
      warnOnFailure(() -> cluster.blockEvictions(false));
      while (true) {
        interruption.sleep(Duration.ofDays(1));
      }
    }
  }

  private Scenario checked(Scenario scenario) {
    List<String> warnings = new ArrayList<>(RuntimeCheck.check(scenario, "helm"));
    settings.check(scenario);
    warnings.addAll(settings.warnings(scenario));
    warnings.forEach(warning -> progress.note("skymesh: warning: " + warning));
    return scenario;
  }

  private StoredRun runToEnd(
      Scenario scenario,
      ControllerServer server,
      Cluster cluster,
      NodeHosts hosts,
      Interruption interruption) {
    Path folder = store.folder(runId);
    ApiClient api = new ApiClient(server.url());
    try (Results results = new Results(folder, scenario.name());
        RunCaptures captures =
            settings.capture()
                ? RunCaptures.in(
                    folder,
                    PcapWriter.rotation(settings.rotate().isEmpty() ? null : settings.rotate()),
                    results::begin)
                : RunCaptures.none()) {
      if (settings.events()) {
        captures.withEvents(folder, scenario.config(), results::begin);
      }
      // The pod's own loopback is of no use, so 'skymesh run' reads those feeds on the user's host.
      captures.withFeeds(scenario, source -> !source.isOnOwnHost(), folder, results::begin);
      ScheduledApps apps = new ScheduledApps(scenario, folder, results, progress);
      RunWatch watch =
          new RunWatch(
              progress,
              interruption,
              partial -> {
                results.checkpoint(partial);
                savePartial(
                    StoredRun.of(server.status(), started.toString(), Status.Phase.RUNNING));
              });
      watch.setEndedApps(apps::ended);
      Status last;
      try {
        captures.attach(api);
        cluster.launch(scenario.nodes().size(), () -> server.status().nodesReady());
        last =
            watch.follow(
                () -> pollStatus(apps, hosts, server, cluster), api, captures, Long.MAX_VALUE);
      } catch (RunFailedException | CompletionException e) {
        server.fail(
            interruption.isRequested() ? RunStore.CUT_SHORT : RunFailedException.describe(e));
        if (interruption.isRequested()) {
          // The state is saved first, because stopping the apps may take longer than the pod's
          // grace period.
          save(StoredRun.of(server.status(), started.toString(), Status.Phase.FAILED));
        }
        throw e;
      } finally {
        apps.finish();
        watch.salvage(
            partial ->
                results.write(
                    partial, scenario.source(), started, captures.finish(partial.report())));
      }
      RunOutcome outcome = RunConclusion.fetch(api, last, scenario, apps.findings(), apps.ended());
      System.out.print(
          Summary.of(
              outcome.report(),
              last.transport(),
              apps.describe(),
              scenario.config().network().maxPacketHops()));
      results.write(outcome, scenario.source(), started, captures.finish(outcome.report()));
      return StoredRun.of(last, started.toString(), Status.Phase.FINISHED);
    } catch (RunFailedException | BadInputException | CompletionException e) {
      server.fail(RunFailedException.describe(e));
      Status last = server.status();
      return StoredRun.of(last, started.toString(), Status.Phase.FAILED)
          .failed(Objects.requireNonNullElse(last.failure(), RunFailedException.describe(e)));
    }
  }

  /**
   * Returns the status, and drives the apps. An app's container shares its daemon's process
   * namespace, so the apps are prepared only once all daemons are ready.
   */
  private Status pollStatus(
      ScheduledApps apps, NodeHosts hosts, ControllerServer server, Cluster cluster) {
    Status status = server.status();
    if (preparation == null && status.nodesReady() == status.nodes()) {
      preparation = apps.prepare(hosts).thenRun(cluster::markPrepared);
    }
    if (preparation != null) {
      preparation.getNow(null);
    }
    apps.follow(status, hosts);
    return status;
  }

  private void save(StoredRun run) {
    store.update(run);
    ResultsConfigMap map = backup;
    if (map != null) {
      warnOnFailure(() -> map.save(store));
    }
  }

  /**
   * Saves the backup in the background, because the API server may be slow and the apps' clock must
   * not wait for it.
   */
  private void savePartial(StoredRun run) {
    store.update(run);
    ResultsConfigMap map = backup;
    if (map != null && System.nanoTime() - backedUpNs > BACKUP_INTERVAL_NS) {
      backedUpNs = System.nanoTime();
      Thread.startVirtualThread(() -> warnOnFailure(() -> map.save(store)));
    }
  }

  private void warnOnFailure(Runnable request) {
    try {
      request.run();
    } catch (RunFailedException e) {
      progress.note("skymesh: warning: " + e.getMessage());
    }
  }
}
