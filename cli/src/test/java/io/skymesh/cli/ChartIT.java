package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.skymesh.core.Json;
import io.skymesh.runtime.run.Scenarios;
import io.skymesh.scenario.App;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What can be known of the chart without running it. */
class ChartIT {
  private static final String EVERYTHING =
      """
      scenario: "duration: 1s # deletePod"
      overrides: ['name=$(POD_NAME) "x": {y}']
      data: {persistentVolumeClaim: {claimName: flights}}
      images: {pullSecrets: [pull]}
      tun: {enabled: true}
      sidecars: [{name: web, image: nginx}]
      networkPolicy: {observers: [{podSelector: {}}]}
      podMonitor: {enabled: true, labels: {release: operator}}
      nodeSelector: {pool: sky}
      tolerations: [{operator: Exists}]
      """;

  @RegisterExtension final Shell shell = new Shell();

  private Chart chart(String values) throws Exception {
    return Chart.of(shell, values);
  }

  private Path json(String name, Chart chart) throws IOException {
    return Files.write(shell.folder.resolve(name), Json.compact(chart.documents()));
  }

  @Test
  void helmFindsNothingToSay() throws Exception {
    assertThat(Chart.helm(shell, "lint", "--strict", Chart.FOLDER.toString()).ok())
        .contains("0 chart(s) failed");
  }

  @Test
  void everyManifestHasThePublishedTypeAndAMisspeltFieldDoesNot() throws Exception {
    Shell.Job good =
        shell.checkTypes(
            json("default", chart("{}")),
            json("all", chart(EVERYTHING)),
            json(
                "bare",
                chart(
                    "{prometheus: {enabled: false}, grafana: {enabled: false}, podMonitor:"
                        + " {enabled: true}, existingSecret: mine, nodesPerPod: 10}")));
    assertThat(good.status()).as(good.out() + good.err()).isZero();
    Shell.Job bad =
        shell.checkTypes(
            json("bad", new Chart(chart("{}").manifest().replace("livenessProbe", "liveProbe"))));
    assertThat(bad.status()).isNotZero();
    assertThat(bad.out()).contains("liveProbe");
  }

  @ParameterizedTest
  @CsvSource({
    "skymesh-node:latest, '', IfNotPresent",
    "registry.example.com:5000/team/node:latest, '', Always",
    "registry.example.com:5000/node, '', Always",
    "registry.example.com/node:1a2b, '', IfNotPresent",
    "team/node:latest, Never, Never"
  })
  void everyImageIsPulledAgainIfItsTagCanHaveMoved(String image, String policy, String expected)
      throws Exception {
    Chart chart =
        chart(
            "{images: {node: %1$s, server: %1$s, pullPolicy: '%2$s'}, prometheus: {image: %1$s}, grafana: {image: %1$s}}"
                .formatted("'" + image + "'", policy));

    assertThat(chart.pods().values())
        .hasSize(6)
        .extracting(pod -> pod.getSpec().getContainers().getFirst().getImagePullPolicy())
        .containsOnly(expected);
  }

  @Test
  void grafanaRestartsWhenItsDataSourceChanges() throws Exception {
    assertThat(
            chart("grafana: {prometheusUrl: 'http://other:9090'}")
                .pods()
                .get("demo-grafana")
                .getMetadata())
        .isNotEqualTo(chart("{}").pods().get("demo-grafana").getMetadata());
  }

  @Test
  void theRoleMayChangePodsOnlyAsFarAsTheScenarioNeeds() throws Exception {
    String others = "[pods] [] [list, watch]";

    assertThat(podRules("{}")).containsExactly(others);
    assertThat(podRules("{scenario: 'duration: 1s', tun: {enabled: true}}"))
        .containsExactly(others);
    assertThat(podRules(EVERYTHING)).containsExactly("[pods] [] [list, watch, delete]");
    assertThat(podRules("{scenario: 'apps: []', tun: {nodes: [a]}}"))
        .containsExactly(
            others, "[pods] [demo-tun-0] [get]", "[pods/exec] [demo-tun-0] [get, create]");
  }

  @Test
  void theRoleHasWhatTheAppsOfEachShippedScenarioNeed() throws Exception {
    try (Stream<Path> files = Files.list(Fixtures.ROOT.resolve("scenarios"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".yaml")).toList()) {
        List<App> apps = Scenarios.load(file, List.of()).apps();
        String rules =
            podRules(
                    "{tun: {enabled: true}, scenario: "
                        + file.getFileName().toString().replace(".yaml", "}"))
                .toString();

        assertThat(rules.contains("pods/exec")).as(file.toString()).isEqualTo(!apps.isEmpty());
        assertThat(rules.contains("ephemeral"))
            .as(file.toString())
            .isEqualTo(apps.stream().anyMatch(app -> app.image() != null));
      }
    }
  }

  private List<String> podRules(String values) throws Exception {
    return chart(values).one(Role.class, "demo-controller").getRules().stream()
        .map(rule -> rule.getResources() + " " + rule.getResourceNames() + " " + rule.getVerbs())
        .filter(rule -> rule.startsWith("[pods"))
        .toList();
  }

  @Test
  void usersTextArrivesAsItWasAndEachReleaseHasItsOwnToken() throws Exception {
    Path file = Fixtures.ROOT.resolve("scenarios/hello.yaml");
    Chart own = new Chart(Chart.template(shell, "--set-file=scenario=" + file).ok());
    assertThat(file)
        .hasBinaryContent(
            Base64.getDecoder()
                .decode(
                    own.one(ConfigMap.class, "demo-scenario")
                        .getBinaryData()
                        .get("scenario.yaml")));
    Chart other = chart(EVERYTHING);
    assertThat(other.pods().get("demo-controller").getSpec().getContainers().getFirst().getArgs())
        .contains("--set=name=$$(POD_NAME) \"x\": {y}");
    assertThat(own.one(Secret.class, "demo-token").getData())
        .isNotEqualTo(other.one(Secret.class, "demo-token").getData());
  }

  /** Helm stores the chart's files in base64, the values and the manifest, as base64 of gzip. */
  @Test
  void theReleaseFitsItsSecretAlsoWithTheLongestScenario() throws Exception {
    byte[] noise = new byte[224_000];
    new Random(1).nextBytes(noise);
    for (String values :
        List.of(
            "scenario: us-500",
            "scenario: 'x: " + Base64.getEncoder().encodeToString(noise) + "'")) {
      ByteArrayOutputStream stored = new ByteArrayOutputStream();
      try (OutputStream release = new GZIPOutputStream(stored)) {
        release.write((values + chart(values).manifest()).getBytes(StandardCharsets.UTF_8));
        for (Path file : Chart.files()) {
          release.write(Base64.getEncoder().encode(Files.readAllBytes(file)));
        }
      }
      assertThat(stored.size() * 4 / 3).isLessThan(values.length() < 100 ? 64 << 10 : 1 << 20);
    }
    assertThat(chart("scenario: us-500").documents())
        .as("no object per node or link")
        .hasSameSizeAs(chart("{}").documents());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scenario: mine.yaml | use --set-file",
        "shard: 2 | shard",
        "shards: 0 | shards",
        "patience: 5 | patience",
        "tun: {forwarding: true} | needs tun.enabled",
        "capture: {rotate: 1MB} | needs capture.enabled",
        "{tun: {enabled: true}, nodesPerPod: 2} | needs nodesPerPod=1",
        "prometheus: {enabled: false} | grafana.prometheusUrl"
      })
  void refusesWithTheCause(String values, String cause) throws Exception {
    Shell.Job refused = Chart.template(shell, Chart.values(shell, values));
    assertThat(refused.status()).isNotZero();
    assertThat(refused.err()).contains(cause);
  }
}
