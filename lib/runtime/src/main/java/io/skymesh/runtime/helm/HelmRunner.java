package io.skymesh.runtime.helm;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaimBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.skymesh.controller.http.UploadHandler;
import io.skymesh.controller.kube.KubeRequest;
import io.skymesh.controller.kube.ReleaseSettings;
import io.skymesh.controller.live.status.Status;
import io.skymesh.controller.store.StoredRun;
import io.skymesh.core.BadInputException;
import io.skymesh.core.Json;
import io.skymesh.core.RunFailedException;
import io.skymesh.core.Text;
import io.skymesh.runtime.client.ApiClient;
import io.skymesh.runtime.console.Progress;
import io.skymesh.runtime.feeds.FeedRelay;
import io.skymesh.runtime.helm.kube.KubeTarget;
import io.skymesh.runtime.helm.release.Helm;
import io.skymesh.runtime.helm.release.Release;
import io.skymesh.runtime.host.Installation;
import io.skymesh.runtime.results.Results;
import io.skymesh.runtime.run.RunRecord;
import io.skymesh.runtime.run.RunWatch;
import io.skymesh.scenario.Feed;
import io.skymesh.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The user's side of {@code run --runtime helm}. It installs the chart, follows the run, downloads
 * the results and uninstalls the release. The controller's pod runs the apps and writes the
 * results.
 */
public final class HelmRunner {
  /** The chart passes these values to the controller as overrides of the scenario. */
  private static final List<String> OVERRIDING_VALUES = List.of("transport", "shards");

  private final Helm helm;
  private final Scenario scenario;
  private final String runId;
  private final Map<String, Object> values = new TreeMap<>();
  private final ReleaseSettings settings;
  private boolean resultsAtRisk;

  /**
   * Checks the scenario against the Helm values, before anything is created in the cluster.
   *
   * @param flagValues the chart's values that stand for flags of {@code run}
   */
  public HelmRunner(Helm helm, Scenario scenario, String runId, Map<String, Object> flagValues) {
    this.helm = helm;
    this.scenario = scenario;
    this.runId = runId;
    scenario.source().files().values().forEach(HelmRunner::requireUploadable);
    values.put("scenario", scenario.source().json());
    values.put("transport", scenario.transport().label());
    values.put("shards", scenario.config().shards());
    values.putAll(flagValues);
    values.put("internal", Map.of("runId", runId));
    String manifest = helm.render(values, "controller.yaml");
    Deployment controller = Helm.object(manifest, Deployment.class).orElseThrow();
    requireOwnScenario(
        manifest,
        controller.getSpec().getTemplate().getSpec().getContainers().getFirst().getArgs());
    settings = ReleaseSettings.of(controller);
    settings.check(scenario);
    settings
        .warnings(scenario)
        .forEach(warning -> System.err.println("skymesh: warning: " + warning));
  }

  /**
   * Rejects Helm values that would change the scenario. The user's values take precedence, so a
   * different run could otherwise be reported under this scenario's name.
   */
  private void requireOwnScenario(String manifest, List<String> arguments) {
    byte[] json = scenario.source().json().getBytes(StandardCharsets.UTF_8);
    List<String> overrides = arguments.stream().filter(word -> word.startsWith("--set=")).toList();
    boolean same =
        Helm.object(manifest, ConfigMap.class)
            .map(map -> map.getBinaryData().get("scenario.yaml"))
            .equals(Optional.of(Base64.getEncoder().encodeToString(json)));
    if (!same || overrides.size() != OVERRIDING_VALUES.size()) {
      throw new BadInputException(
          "leave 'scenario' and 'overrides' out of the Helm values; this command has its own"
              + " scenario, and --set changes it");
    }
    for (String key : OVERRIDING_VALUES) {
      if (hasKey(json, key) && !overrides.contains("--set=" + key + "=" + values.get(key))) {
        throw new BadInputException(
            "the scenario and the Helm values differ on '" + key + "'; leave it out of one");
      }
    }
  }

  private static boolean hasKey(byte[] scenario, String key) {
    try {
      return Json.read(scenario, JsonNode.class).has(key);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String grafanaCommand() {
    return Text.format(
        "kubectl --namespace %s port-forward service/%s-grafana 3000",
        helm.target().namespace(), settings.name());
  }

  /** Carries out the run, and meanwhile offers its API at the given address of this host. */
  public void run(InetSocketAddress api, RunWatch watch, Results results) {
    KubeTarget target = helm.target();
    if (hasDefaultStorageClass(target)) {
      values.put("persistence", Map.of("enabled", true));
    }
    if (helm.isInstalled()) {
      throw new BadInputException(
          "there is a "
              + target.describe()
              + " already; choose another name, or remove it with 'skymesh down "
              + target.flags()
              + "'");
    }
    RunRecord record =
        RunRecord.create(
            runId,
            scenario.name(),
            new RunRecord.Place(
                target.release(),
                target.namespace(),
                target.context(),
                results.folder().toAbsolutePath().toString()));
    try {
      watch.progress().note("Installing " + target.describe());
      helm.install(values);
      try (Release release = new Release(target, api)) {
        follow(release, record, watch, results);
      }
    } finally {
      if (resultsAtRisk) {
        String flags = target.flags();
        watch
            .progress()
            .note(
                "skymesh: the release stays; 'skymesh report "
                    + flags
                    + " --run "
                    + runId
                    + "' fetches its results, and 'skymesh down "
                    + flags
                    + "' removes it");
      } else {
        uninstall(record, watch.progress());
      }
    }
  }

  private void follow(Release release, RunRecord record, RunWatch watch, Results results) {
    ApiClient api = release.api();
    ReleaseRun run = new ReleaseRun(api, settings.silenceTimeoutNs(), watch, results);
    release.awaitController(settings.silenceTimeoutNs(), watch.interruption()::sleep);
    upload(api, run, watch);
    if (!run.withRetries(release::pods).build().equals(Installation.buildId())) {
      watch
          .progress()
          .note(
              "skymesh: warning: the cluster runs another build of Skymesh than this one; 'skymesh"
                  + " image' builds this one's images");
    }
    record.announce(api.url(), watch.progress());
    StoredRun stored;
    try (FeedRelay _ = new FeedRelay(scenario.feeds(), Feed.Source::isOnOwnHost, api)) {
      stored = run.await();
      run.fetch(stored, scenario.source().files());
    } catch (RunFailedException e) {
      resultsAtRisk = run.hasStarted() && !watch.interruption().isRequested();
      if (run.hasStarted() && !resultsAtRisk) {
        run.stop(scenario);
      }
      throw e;
    }
    run.printSummary(stored, scenario.config().network().maxPacketHops());
  }

  /** Uploads the track files, and returns once the controller has loaded the scenario. */
  private void upload(ApiClient api, ReleaseRun run, RunWatch watch) {
    if (api.status().runId().isEmpty()) {
      scenario
          .source()
          .files()
          .forEach(
              (name, file) -> {
                watch.progress().show("uploading " + file);
                watch.interruption().check();
                api.upload(file, name);
              });
    }
    for (Status status = run.withRetries(api::status);
        status.runId().isEmpty();
        status = run.withRetries(api::status)) {
      if (!status.problems().isEmpty()) {
        throw new RunFailedException(
            "the controller cannot load the scenario: " + status.problems().getFirst());
      }
      watch.progress().show("the controller is loading the scenario");
      watch.interruption().sleep(Duration.ofMillis(200));
    }
  }

  /**
   * A failure to uninstall is only a warning, so that it neither loses the report nor hides why the
   * run failed.
   */
  private void uninstall(RunRecord record, Progress progress) {
    progress.show("uninstalling");
    try {
      helm.uninstall();
      record.delete();
      progress.note("Uninstalled " + helm.target().describe());
    } catch (RunFailedException e) {
      progress.note("skymesh: warning: " + e.getMessage());
    }
  }

  /**
   * Creates a claim as a dry run to see whether it gets a storage class. That works even for a user
   * who may not list the classes.
   */
  private static boolean hasDefaultStorageClass(KubeTarget target) {
    PersistentVolumeClaim claim =
        new PersistentVolumeClaimBuilder()
            .withNewMetadata()
            .withGenerateName("skymesh-")
            .endMetadata()
            .withNewSpec()
            .withAccessModes("ReadWriteOnce")
            .withNewResources()
            .addToRequests("storage", new Quantity("1Gi"))
            .endResources()
            .endSpec()
            .build();
    try (KubernetesClient client = target.connect()) {
      return client.resource(claim).dryRun().create().getSpec().getStorageClassName() != null;
    } catch (KubernetesClientException e) {
      if (e.getStatus() == null
          || e.getCode() == HttpURLConnection.HTTP_NOT_FOUND
          || e.getCode() == HttpURLConnection.HTTP_UNAUTHORIZED) {
        throw new RunFailedException("cannot use the cluster: " + KubeRequest.describe(e));
      }
      return false;
    }
  }

  private static void requireUploadable(Path file) {
    if (!Files.isRegularFile(file) || file.toFile().length() > UploadHandler.MAX_UPLOAD_BYTES) {
      throw new BadInputException(
          "under Helm a track file is a regular file of up to 256 MB, unlike "
              + Text.quote(file.toString())
              + "; 'skymesh tracks' can cut it down");
    }
  }
}
