package io.skymesh.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.skymesh.core.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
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
  void aDryRunOfTheInstallPrintsTheNotes() throws Exception {
    String output =
        Chart.helm(
                shell,
                "install",
                "demo",
                Chart.FOLDER.toString(),
                "--set=scenario=us-500",
                "--dry-run=client")
            .ok();
    assertThat(output)
        .contains(
            "kubectl --namespace sky port-forward service/demo-controller 7401",
            "get secret demo-token");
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

  /** The rules of the Pod Security Standards' level "restricted". */
  @Test
  void byDefaultEveryPodIsRestricted() throws Exception {
    Chart chart = chart("scenario: 'duration: 1s'");
    assertThat(chart.manifest())
        .doesNotContainPattern(
            "host(Network|PID|IPC|Port|Path|Process)|privileged:|sysctls|procMount|seLinux|[aA]ppArmor|initContainers");
    assertThat(chart.pods())
        .hasSize(6)
        .allSatisfy(
            (name, pod) -> {
              PodSpec spec = pod.getSpec();
              assertThat(spec.getSecurityContext().getRunAsNonRoot()).isTrue();
              assertThat(spec.getSecurityContext().getRunAsUser()).isPositive();
              assertThat(spec.getSecurityContext().getSeccompProfile().getType())
                  .isEqualTo("RuntimeDefault");
              assertThat(spec.getVolumes())
                  .allMatch(
                      volume -> volume.getEmptyDir() != null || volume.getConfigMap() != null);
              assertThat(spec.getAutomountServiceAccountToken())
                  .isEqualTo(name.endsWith("controller") ? null : false);
              assertThat(spec.getContainers())
                  .extracting(Container::getSecurityContext)
                  .allSatisfy(
                      own -> {
                        assertThat(own.getAllowPrivilegeEscalation()).isFalse();
                        assertThat(own.getCapabilities().getDrop()).containsExactly("ALL");
                        assertThat(own.getCapabilities().getAdd()).isEmpty();
                        assertThat(
                                Arrays.asList(
                                    own.getRunAsUser(),
                                    own.getRunAsNonRoot(),
                                    own.getSeccompProfile()))
                            .containsOnlyNulls();
                      });
            });
  }

  @Test
  void aTunAddsOneCapabilityAndOneDeviceToTheAircraftAlone() throws Exception {
    var plain = chart("{}").pods();
    var tun = chart("tun: {enabled: true}").pods();
    PodSpec node = tun.remove("demo-node").getSpec();
    assertThat(node.getContainers().getFirst().getSecurityContext().getCapabilities().getAdd())
        .containsExactly("NET_ADMIN");
    assertThat(node.getVolumes())
        .extracting(volume -> volume.getHostPath().getPath())
        .containsExactly("/dev/net/tun");
    assertThat(node.getSecurityContext().getSysctls())
        .extracting(sysctl -> sysctl.getName())
        .containsExactly("net.ipv4.ping_group_range");
    tun.forEach((name, pod) -> assertThat(pod.getSpec()).isEqualTo(plain.get(name).getSpec()));
  }

  @Test
  void theRoleMayDeletePodsOnlyIfTheScenarioDoes() throws Exception {
    assertThat(chart("{}").one(Role.class, "demo-controller").getRules())
        .extracting(
            rule -> rule.getResources() + " " + rule.getResourceNames() + " " + rule.getVerbs())
        .containsExactly("[statefulsets/scale] [demo-node] [update]", "[pods] [] [list, watch]");
    assertThat(chart(EVERYTHING).one(Role.class, "demo-controller").getRules().getLast().getVerbs())
        .contains("delete");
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
        "{tun: {enabled: true}, nodesPerPod: 2} | needs nodesPerPod=1",
        "prometheus: {enabled: false} | grafana.prometheusUrl"
      })
  void refusesWithTheCause(String values, String cause) throws Exception {
    Shell.Job refused = Chart.template(shell, Chart.values(shell, values));
    assertThat(refused.status()).isNotZero();
    assertThat(refused.err()).contains(cause);
  }
}
