package io.skymesh.cli;

import static io.skymesh.cli.ClusterUser.CLIENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.skymesh.controller.live.status.Status;
import io.skymesh.report.Fidelity;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * What a release says when its cluster misbehaves. This one has IPv4, an MTU of 1450 and no
 * volumes.
 */
class WorkerFaultsIT {
  @RegisterExtension
  static final TestCluster CLUSTER =
      new TestCluster(Map.of("FAMILIES", "4", "MTU", "1450", "VOLUMES", "0"));

  private static final String TRAFFIC = "traffic: [{pairs: 12, rate: 8kbps}]\n";

  @RegisterExtension final ClusterUser user = new ClusterUser(CLUSTER);
  private final Shell shell = user.shell;

  /** Starts a run with the controller on worker1, the emulator where asked, and nodes on all. */
  private Status start(String emulatorsWorker, String... flags) throws Exception {
    user.kubectl("cordon", "worker2", "worker3");
    user.install(flags);
    user.kubectl("rollout", "status", "deployment/demo-controller");
    if (!emulatorsWorker.equals("worker1")) {
      user.kubectl("cordon", "worker1");
      user.kubectl("uncordon", emulatorsWorker);
      user.kubectl("delete", "pod", "--selector=app.kubernetes.io/component=channel");
      user.kubectl("rollout", "status", "deployment/demo-channel");
    }
    user.kubectl("uncordon", "worker1", "worker2", "worker3");
    user.live("upload", "flights.csv").ok();
    return user.await("traffic", status -> status.counts().delivered() > 0);
  }

  /** Pod N has the Nth aircraft. */
  private List<String> nodesOn(String worker) throws Exception {
    List<String> workers = user.pods("node", ".spec.nodeName");
    List<String> nodes =
        IntStream.range(0, workers.size())
            .filter(i -> workers.get(i).equals(worker))
            .mapToObj(i -> "node " + ClusterUser.AIRCRAFT.get(i))
            .toList();
    assertThat(nodes).isNotEmpty();
    return nodes;
  }

  @Test
  void aDeadWorkersNodesAreNamedUntilTheRunFailsAndThenAllPodsRest() throws Exception {
    user.scenario("9min", TRAFFIC);
    Status running = start("worker1", "--set=patience=30s");
    List<String> cutOff = nodesOn("worker2");
    assertThat(nodesOn("worker1"))
        .as("these could have had multicast from the emulator")
        .isNotEmpty();
    assertThat(running.transport()).isEqualTo("unicast");

    CLUSTER.setLink("worker2", "down");

    Status silent = user.await("the silence", status -> status.silent().containsAll(cutOff));
    assertThat(silent.silent()).containsExactlyInAnyOrderElementsOf(cutOff);
    assertThat(silent.nodesReady()).isEqualTo(6 - cutOff.size());
    assertThat(silent.problems().getFirst()).contains(cutOff).contains("the run fails after 30 s");
    Shell.Job report = user.live("report", "--out=out");
    assertThat(report.status()).isOne();
    assertThat(report.err()).contains(cutOff).contains("silent for over 30 s");
    assertThat(shell.report("out").incomplete()).isTrue();

    CLUSTER.setLink("worker2", "up");
    assertThat(user.helm("test", "demo").status()).isOne();
    user.kubectl(
        "wait",
        "--for=condition=Ready",
        "pods",
        "--selector=app.kubernetes.io/component=node",
        "--timeout=3m");
    user.await("no problem", status -> status.problems().isEmpty());
    assertThat(user.pods("test", ".status.phase")).containsExactly("Failed");
    // A daemon that was cut off has given up on its controller, and has started again once.
    assertThat(user.pods("node", ".status.containerStatuses[0].restartCount"))
        .isSubsetOf("0", "1")
        .filteredOn("0"::equals)
        .hasSizeGreaterThanOrEqualTo(6 - cutOff.size());
    for (String component : List.of("channel", "controller")) {
      assertThat(user.pods(component, ".status.containerStatuses[0].restartCount"))
          .containsOnly("0");
    }
  }

  @Test
  void theVerdictNamesAnOutageOfAMinuteAndOutlivesTheControllerWithoutAVolume() throws Exception {
    user.scenario("85s", TRAFFIC);
    String id = start("worker1").runId();
    List<String> cutOff = nodesOn("worker2");

    CLUSTER.setLink("worker2", "down");
    double downS = user.status().timeS();
    assertThat(
            user.await("the workers' state", status -> status.timeS() >= Math.min(downS + 60, 85))
                .invalidBecause())
        .isNotEmpty();
    double upS = user.status().timeS();
    CLUSTER.setLink("worker2", "up");

    user.live("report", "--out=out").ok();
    Fidelity fidelity = shell.report("out").fidelity();
    assertThat(fidelity.verdict()).isEqualTo("invalid");
    assertThat(fidelity.reasons())
        .anySatisfy(reason -> assertThat(reason).contains(cutOff).contains("silent", "in doubt"));
    assertThat(cutOff)
        .allSatisfy(
            node ->
                assertThat(fidelity.silences())
                    .anySatisfy(
                        silence -> {
                          assertThat(silence.role()).isEqualTo(node);
                          assertThat(silence.fromS()).isLessThanOrEqualTo(downS);
                          assertThat(silence.untilS()).isGreaterThanOrEqualTo(upS);
                        }));

    assertThat(user.kubectl("get", "persistentvolumeclaims", "--output=name")).isEmpty();
    user.kubectl("delete", "pod", "--selector=app.kubernetes.io/component=controller");
    user.live("report", "--run=" + id, "--out=again").ok();
    assertThat(shell.read("again/report.json")).isEqualTo(shell.read("out/report.json"));
  }

  @Test
  void anEmulatorOnADeadWorkerIsReplacedAndRejoins() throws Exception {
    user.scenario("9min", TRAFFIC);
    start("worker2");

    CLUSTER.setLink("worker2", "down");

    user.await("the silence", status -> status.silent().contains("the channel emulator"));
    user.await(
        "a new emulator",
        status ->
            !status.silent().contains("the channel emulator") && status.waitingFor().isEmpty());
    CLUSTER.setLink("worker2", "up");
    Status whole =
        user.await("all nodes", status -> status.nodesReady() == 6 && status.silent().isEmpty());
    Status later =
        user.await(
            "deliveries", status -> status.counts().delivered() > whole.counts().delivered() + 60);
    assertThat(later.failure()).isNull();
    assertThat(later.invalidBecause().toString()).contains("the channel emulator");
    assertThat(user.pods("node", ".status.containerStatuses[0].restartCount")).containsOnly("0");
  }

  @Test
  void sickPodsAndARestartShowInTheStatusButAScriptedDeletionIsNoFault() throws Exception {
    user.scenario("9min", TRAFFIC + "events: [{at: 3s, deletePod: SWA611}]\ntimeScale: auto");
    Files.writeString(
        shell.folder.resolve("sidecar.yaml"),
        """
        sidecars:
          - name: sick
            image: skymesh-ci-web
            imagePullPolicy: Never
            command: [sleep, "999"]
            readinessProbe: {tcpSocket: {port: 1}}
        """);
    user.enforce("baseline");
    start("worker1", "--values=sidecar.yaml", "--set=nodesPerPod=3");
    user.kubectl(
        "run",
        "stuck",
        "--image=skymesh-ci-web",
        "--image-pull-policy=Never",
        "--labels=app.kubernetes.io/name=skymesh,app.kubernetes.io/instance=demo",
        "--override-type=strategic",
        "--overrides={\"spec\": {\"volumes\": [{\"name\": \"v\", \"configMap\": {\"name\":"
            + " \"absent\"}}], \"containers\": [{\"name\": \"stuck\", \"volumeMounts\": [{\"name\":"
            + " \"v\", \"mountPath\": \"/v\"}]}]}}");

    Status sick =
        user.await(
            "three problems", status -> status.problems().size() == 3 && status.nodesReady() == 6);
    assertThat(sick.problems().getFirst())
        .contains("demo-node-0", "not ready", "Readiness probe failed");
    assertThat(sick.problems().getLast())
        .contains("stuck in ContainerCreating", "configmap \"absent\" not found");
    assertThat(user.pods("node", ".metadata.creationTimestamp"))
        .as("the second was deleted, and has rejoined")
        .doesNotHaveDuplicates();
    assertThat(sick.invalidBecause()).isEmpty();

    user.kubectl("delete", "pod", "demo-node-0");
    user.await("the restart", status -> !status.invalidBecause().isEmpty());
    assertThat(user.live("status").ok()).containsPattern("invalid +.*" + CLIENT);
  }

  @Test
  void theReadmesCommandsRunIperfAcrossANetworkThatDropsFragments() throws Exception {
    user.enforce("privileged");

    String commands =
        Files.readString(Fixtures.ROOT.resolve("README.md"))
            .replaceFirst("(?s).*```sh\n(helm install.*?)```.*", "$1");

    // No image of Prometheus or Grafana can be pulled here.
    Shell.Job readme =
        ManualPage.run(
            shell, List.of(commands.replace("helm install", "helm install --values=values.yaml")));

    assertThat(readme.ok()).contains("198.18.0.", "iperf on client ended");
    assertThat(shell.report("runs/" + shell.leftOver("runs").getFirst()).goodput())
        .as("many full segments")
        .anyMatch(series -> series.port() == 5201 && series.bytes() > 50 * 1448);
  }

  @Test
  void aDownloadSurvivesTwoHandoversAndTheSatellite() throws Exception {
    user.enforce("privileged");
    Files.writeString(shell.folder.resolve("call.csv"), "time,size\n0,160\n0.5,160\n2,900\n");

    HandoverDownload.runAndCheck(
        shell,
        "helm",
        "apps.0.image=skymesh-ci-web",
        "--helm-set=tun.nodes={internet,jet}",
        "traffic=[{from: gw1, to: internet, pattern: trace, file: call.csv}, {from: gw2, to:"
            + " internet, pattern: request-response, stop: 30s}]");

    assertThat(shell.report("out").flows().getFirst().delivered()).as("the trace").isEqualTo(3);
    assertThat(shell.report("out").figure("completionRatio")).isOne();
  }

  @Test
  void tilesAndPatternsReachTheEmulatorsPod() throws Exception {
    GrazingPath.write(shell);
    GrazingPath.assertSameFatesAsInSim(shell, "helm");
  }

  @Test
  void aFeedOnTheUsersHostMovesAPodsNodeAndItsTracksComeBack() throws Exception {
    Files.writeString(
        shell.folder.resolve("live.yaml"),
        """
        duration: until-stopped
        maxDuration: 5min
        radios: {air: {kind: omni, range: 200km}}
        nodes:
          - {id: base, at: {lat: 50, lon: 8, alt: 100m}}
          - {live: readsb, file: aircraft.json, count: 1, timeout: 5min}
        network: {routing: direct}
        traffic: [{from: readsb1, to: base, rate: 80kbps}]
        """);
    Files.writeString(
        shell.folder.resolve("aircraft.json"),
        """
        {"now": 1700000000.0, "aircraft": [{"hex": "3c6444", "alt_baro": 30000, "lat": 50.1, "lon": 8.1}]}
        """);
    Shell.Job run =
        shell.skymesh(Fixtures.run("live.yaml", "helm", "--release=demo")).until("nodes ready;");
    user.await("traffic", status -> status.counts().delivered() > 0);

    user.live("stop").ok();

    run.ok();
    assertThat(shell.report("out").incomplete()).isFalse();
    shell.skymesh("run", "out/resolved-scenario.json", "--runtime=sim", "--out=again").ok();
    assertThat(shell.report("again").packets().sent())
        .isPositive()
        .isEqualTo(shell.report("out").packets().sent());
  }
}
